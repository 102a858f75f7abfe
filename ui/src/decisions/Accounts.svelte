<!-- @component The accounts of a decision on many, each with its words and a tick. -->
<script lang="ts">
  import type { BulkRow } from "$ui/bindings";
  import Button from "$ui/components/Button.svelte";
  import VirtualList from "$ui/components/VirtualList.svelte";
  import { count, number } from "$ui/lib/format";
  import { keyOf } from "$ui/lib/targets";
  import Square from "@lucide/svelte/icons/square";
  import SquareCheck from "@lucide/svelte/icons/square-check";

  interface Props {
    rows: BulkRow[];
    isTicked: (row: BulkRow) => boolean;
    ontick: (row: BulkRow, on: boolean) => unknown;
  }

  const { rows, isTicked, ontick }: Props = $props();
  const id = $props.id();
  const MOVES: Record<string, number> = { j: 1, ArrowDown: 1, k: -1, ArrowUp: -1, PageDown: 6, PageUp: -6 };
  const ticked = $derived(rows.filter(isTicked).length);
  const apart = $derived(rows.filter(({ caution }) => caution !== null).length);
  let list = $state<{ reveal: (index: number, align?: "start") => void }>();
  let at = $state(0);

  function toggle(index: number) {
    const row = rows[(at = index)];
    if (row) ontick(row, !isTicked(row));
  }

  function onkeydown(event: KeyboardEvent & { currentTarget: HTMLElement }) {
    const by = { ...MOVES, Home: -Infinity, End: Infinity }[event.key];
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (by) list?.reveal((at = Math.max(0, Math.min(rows.length - 1, at + by))));
    else if (event.key === " " || event.key === "x") toggle(at);
    else if (event.key !== "Enter") return;
    else if (!event.repeat)
      event.currentTarget.closest("form")?.querySelector<HTMLElement>("[type=submit]")?.click();
    event.preventDefault();
  }
</script>

<section class="stack tight">
  <div class="row wrap">
    <h3 class="eyebrow">{number(ticked)} of {count(rows.length, "account")} ticked</h3>
    <span class="muted small grow"><kbd>j</kbd> <kbd>k</kbd> move, <kbd>x</kbd> ticks or unticks</span>
    {#if apart}
      <Button small kind="quiet" onclick={() => list?.reveal((at = rows.length - apart), "start")}>
        Show the {number(apart)} to look at twice
      </Button>
    {/if}
    <Button small kind="quiet" onclick={() => rows.forEach((row) => ontick(row, ticked < rows.length))}>
      {ticked < rows.length ? "Tick all" : "Untick all"}
    </Button>
  </div>
  <div class="list" style:--rows={rows.length}>
    <VirtualList
      bind:this={list}
      role="listbox"
      label="Accounts"
      aria-multiselectable="true"
      aria-activedescendant={rows.length ? `${id}-${at}` : undefined}
      data-autofocus
      items={rows}
      key={({ target }) => keyOf(target)}
      {onkeydown}
    >
      {#snippet children(row, index)}
        {@const Tick = isTicked(row) ? SquareCheck : Square}
        <!-- svelte-ignore a11y_click_events_have_key_events, a11y_interactive_supports_focus (the list has the keys and the focus) -->
        <div
          role="option"
          id="{id}-{index}"
          aria-selected={isTicked(row)}
          class:current={index === at}
          onclick={() => toggle(index)}
        >
          <Tick aria-hidden="true" />
          <div class="who">
            <p class="truncate" dir="auto"><strong>{row.name}</strong></p>
            {#if row.posts > 1}<p class="muted small">{count(row.posts, "post")}</p>{/if}
          </div>
          <div>
            <p class="verbatim">{row.text}</p>
            {#if row.caution}<p class="caution small">{row.caution}</p>{/if}
          </div>
        </div>
      {/snippet}
    </VirtualList>
  </div>
</section>

<style>
  .list {
    display: flex;
    height: clamp(120px, var(--rows) * 56px, 42vh);
    overflow: hidden;
    border: 1px solid var(--line);
    border-radius: var(--radius);
  }
  .list > :global(:focus-visible) {
    outline: none;
  }
  .list:focus-within {
    border-color: var(--accent);
    box-shadow: 0 0 0 1px var(--accent);
  }
  [role="option"] {
    display: grid;
    grid-template-columns: auto minmax(0, 1fr) minmax(0, 3fr);
    gap: var(--space-2);
    padding: 6px var(--space-3);
    overflow: hidden;
    border-bottom: 1px solid var(--line);
    cursor: pointer;
  }
  [role="option"] > :global(svg) {
    margin-top: 2px;
    color: var(--accent);
  }
  [aria-selected="false"],
  [aria-selected="false"] > :global(svg) {
    color: var(--text-muted);
  }
  .current {
    background: var(--accent-soft);
  }
  .caution {
    color: var(--warn);
    font-weight: 500;
  }
</style>
