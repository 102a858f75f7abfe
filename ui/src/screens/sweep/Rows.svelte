<!-- @component The rows of one screen. Short texts give their room to long ones, so that nothing needs scrolling. -->
<script lang="ts">
  import Button from "$ui/components/Button.svelte";
  import When from "$ui/components/When.svelte";
  import { offer } from "$ui/lib/commands.svelte";
  import { keyOf } from "$ui/lib/targets";
  import ChevronRight from "@lucide/svelte/icons/chevron-right";
  import { onMount } from "svelte";
  import { SvelteSet } from "svelte/reactivity";
  import { LABELS, type Sitting } from "./sitting.svelte";

  const { sitting, onopen }: { sitting: Sitting; onopen: (at: number) => void } = $props();
  const [FEWEST_LINES, MOST_LINES] = [2, 24];
  const whole = new SvelteSet<number>();
  let cut = $state.raw<boolean[]>([]);
  let list: HTMLElement;

  /** Gives every text the most lines at which the whole screen still fits. */
  function fit() {
    let lines = MOST_LINES;
    do list.style.setProperty("--lines", String(lines));
    while (list.scrollHeight > list.clientHeight && --lines >= FEWEST_LINES);
    cut = [...list.querySelectorAll(".texts")].map((texts) => texts.scrollHeight > texts.clientHeight + 1);
  }

  onMount(() => {
    fit();
    list.focus();
  });

  $effect(() => list.children[sitting.cursor]?.scrollIntoView({ block: "nearest" }));

  const unfold = (at: number) => whole.delete(at) || whole.add(at);

  /** The frame leaves the arrows to whatever has the focus. */
  function onkeydown(event: KeyboardEvent) {
    if (event.key !== "ArrowDown" && event.key !== "ArrowUp") return;
    event.preventDefault();
    sitting.move(event.key === "ArrowDown" ? 1 : -1);
  }

  function onclick(event: MouseEvent, at: number) {
    if ((event.target as Element).closest("button, input") || !getSelection()?.isCollapsed) return;
    sitting.toggle(at);
  }

  offer(() => [
    {
      title: "Show all of this row's text",
      group: "Sweep",
      keys: [" "],
      run: () => unfold(sitting.cursor < 0 ? cut.indexOf(true) : sitting.cursor),
    },
    ...sitting.rows.map((_, at) => ({
      title: `Tick or untick row ${at + 1}`,
      group: "Rows",
      keys: LABELS.slice(at, at + 1),
      run: () => sitting.toggle(at),
    })),
  ]);
</script>

<svelte:window onresize={fit} />

<!-- svelte-ignore a11y_no_noninteractive_tabindex, a11y_no_noninteractive_element_interactions (it can scroll, so the keyboard must reach it) -->
<ul class="plain" aria-label="Cases on this screen" tabindex="0" bind:this={list} {onkeydown}>
  {#each sitting.rows as row, at (keyOf(row))}
    {@const change = sitting.changes[at]}
    <!-- svelte-ignore a11y_click_events_have_key_events, a11y_no_noninteractive_element_interactions (its box and its number do the same) -->
    <li
      class:unticked={!sitting.isTicked(at)}
      aria-current={at === sitting.cursor}
      onclick={(event) => onclick(event, at)}
    >
      <span class="tick row">
        <kbd aria-hidden="true">{LABELS[at]}</kbd>
        <input
          type="checkbox"
          aria-label={row.name}
          aria-keyshortcuts={LABELS[at]}
          disabled={!!change}
          bind:checked={() => sitting.isTicked(at), () => sitting.toggle(at)}
        />
      </span>
      <div class="who">
        <p class="name truncate" dir="auto" title={row.name}>{row.name}</p>
        {#if row.facts.length}<p class="muted small">{row.facts.join(", ")}</p>{/if}
      </div>
      <div class="said">
        <p class="texts" class:whole={whole.has(at)} dir="auto">
          {#each row.texts as text, nth (nth)}
            {#if nth}<br />{/if}{#if row.texts.length > 1}<span class="muted" aria-hidden="true">
                •&nbsp;
              </span>{/if}<bdi>{text}</bdi>
          {:else}
            <span class="muted">No text</span>
          {/each}
        </p>
        {#if row.cautions.length}<p class="cautions small">{row.cautions.join(". ")}.</p>{/if}
      </div>
      <div class="state muted small">
        {#if change}
          <strong>{change}</strong>
        {:else if cut[at]}
          <button type="button" class="link" aria-expanded={whole.has(at)} onclick={() => unfold(at)}>
            {whole.has(at) ? "Show less" : "Read the rest"}
          </button>
        {:else if !sitting.isTicked(at)}
          For later
        {:else}
          <When time={row.since} />
        {/if}
      </div>
      <Button
        kind="quiet"
        small
        icon={ChevronRight}
        label="Open the case of {row.name}"
        onclick={() => onopen(at)}
      />
    </li>
  {/each}
</ul>

<style>
  ul {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-height: 0;
    overflow: auto;
    outline: none;
  }
  li {
    display: grid;
    flex: 1 0 auto;
    grid-template-columns: auto clamp(90px, 13vw, 220px) minmax(0, 1fr) 84px auto;
    align-items: center;
    gap: var(--space-3);
    padding: 5px var(--space-2) 5px var(--space-4);
    border-bottom: 1px solid var(--line);
    cursor: default;
  }
  /* A last screen of a few rows keeps the pace of a full one. */
  ul:not(:has(li:nth-child(8))) li {
    flex-grow: 0;
    min-height: 56px;
  }
  li:last-child:nth-child(n + 8) {
    border-bottom: 0;
  }
  li:hover {
    background: var(--surface-sunken);
  }
  li.unticked {
    background: var(--surface-side);
    color: var(--text-muted);
  }
  li[aria-current="true"] {
    background: var(--accent-soft);
    box-shadow: inset 3px 0 var(--accent);
  }
  kbd {
    min-width: 22px;
    font-size: var(--text-m);
    font-weight: 600;
    line-height: 20px;
  }
  .name {
    font-weight: 600;
  }
  .texts {
    display: -webkit-box;
    overflow: hidden;
    font-size: var(--text-l);
    line-height: 1.35;
    overflow-wrap: anywhere;
    text-align: left;
    -webkit-box-orient: vertical;
    -webkit-line-clamp: var(--lines);
    line-clamp: var(--lines);
  }
  .whole {
    display: block;
  }
  .cautions {
    color: var(--warn);
    font-weight: 600;
  }
  /* It takes no room of its own, so that a row stays put whatever is said of it. */
  .state {
    display: flex;
    align-items: center;
    justify-content: flex-end;
    height: 0;
    line-height: 1.15;
    text-align: end;
  }
  @media (max-width: 700px) {
    li {
      grid-template-columns: auto 70px minmax(0, 1fr) 60px auto;
      gap: 6px;
      padding-inline: 6px;
    }
  }
</style>
