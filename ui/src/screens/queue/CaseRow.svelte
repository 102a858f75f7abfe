<script lang="ts">
  import type { ListedCase, Marked } from "$ui/bindings";
  import Badge from "$ui/components/Badge.svelte";
  import Initial from "$ui/components/Initial.svelte";
  import When from "$ui/components/When.svelte";
  import { communityName } from "$ui/lib/communities.svelte";
  import { count } from "$ui/lib/format";
  import Check from "@lucide/svelte/icons/check";
  import Shield from "@lucide/svelte/icons/shield";
  import Looks from "./Looks.svelte";
  import { TONES } from "./urgency";

  interface Props {
    row: ListedCase;
    index: number;
    current: boolean;
    ticked: boolean;
    /** Names its community. */
    tagged: boolean;
    onpick: (event: MouseEvent, onTick: boolean) => void;
  }

  const { row, index, current, ticked, tagged, onpick }: Props = $props();
  const size = $derived(row.posts > 1 ? count(row.posts, "post") : "");
  const advised = $derived(row.looks === "spam" || row.looks === "fine" ? row.looks : null);
  // Most of a long queue is routine, and is spared a line that would say the same each time.
  const aside = $derived(
    [row.routine && size, tagged && communityName(row.community)].filter(Boolean).join(" · ") ||
      (row.routine && !advised ? row.reason : ""),
  );
</script>

{#snippet marked(parts: Marked[])}
  {#each parts as { text, matched }, at (at)}{#if matched}<mark>{text}</mark>{:else}{text}{/if}{/each}
{/snippet}

<!-- svelte-ignore a11y_click_events_have_key_events, a11y_interactive_supports_focus (the list has the focus and the keys) -->
<div
  role="option"
  id="case-{index}"
  aria-selected={current}
  aria-checked={ticked}
  onclick={(event) => onpick(event, (event.target as Element).closest(".tick") !== null)}
>
  <span class="tick" title="Select (x)">
    <span class="face"><Initial name={row.name} community={row.community} size={22} /></span>
    <span class="box"><Check aria-hidden="true" /></span>
  </span>
  <div class="grow">
    <div class="head row">
      <span class="name truncate" dir="auto">{@render marked(row.marked_name)}</span>
      {#if row.standing.length}
        <span class="standing" title="Known here: {row.standing.join('; ')}">
          <Shield aria-label="Known here" />
        </span>
      {/if}
      <span class="wide aside muted small truncate" title={aside}>{aside}</span>
      {#if advised}<span class="wide advice small"><Looks looks={advised} /></span>{/if}
      <span class="wide when muted small"><When time={row.since} /></span>
    </div>
    <p class="wide excerpt" class:muted={!row.excerpt.length} dir="auto">
      {#if row.excerpt.length}{@render marked(row.excerpt)}{:else}{row.urgency
          ? "No text"
          : "Found by name"}{/if}
    </p>
    {#if !row.routine}
      <div class="facts row muted small">
        <Badge tone={row.urgency ? TONES[row.urgency] : "neutral"}>{row.state}</Badge>
        <span class="wide aside truncate" title={row.reason}>
          {[row.reason, size].filter(Boolean).join(" · ")}
        </span>
      </div>
    {/if}
  </div>
</div>

<style>
  [role="option"] {
    display: flex;
    gap: var(--space-2);
    padding: 6px var(--space-3) 7px 10px;
    border-bottom: 1px solid var(--line);
    cursor: default;
    -webkit-user-select: none;
    user-select: none;
  }
  [role="option"]:hover,
  [aria-checked="true"] {
    background: var(--surface-side);
  }
  [role="option"][aria-selected="true"] {
    background: var(--accent-soft);
    box-shadow: inset 3px 0 var(--accent);
  }
  .name {
    font-weight: 600;
  }
  .head,
  .facts {
    gap: 6px;
  }
  .facts {
    margin-top: 2px;
  }
  .aside {
    flex: 1 1 0;
  }
  .when {
    margin-inline-start: 2px;
  }
  .advice,
  .standing {
    display: flex;
    flex: none;
  }
  .standing :global(svg.lucide) {
    width: 14px;
    color: var(--good);
  }
  .head .aside {
    text-align: end;
  }
  .excerpt {
    display: -webkit-box;
    overflow: hidden;
    line-height: 1.35;
    overflow-wrap: anywhere;
    text-align: left;
    -webkit-box-orient: vertical;
    -webkit-line-clamp: 2;
    line-clamp: 2;
  }
  mark {
    border-radius: 2px;
    background: var(--warn-soft);
    box-shadow: 0 1px var(--warn);
    color: var(--text);
  }
  .tick {
    cursor: pointer;
  }
  .box {
    display: none;
    place-items: center;
    width: 22px;
    height: 22px;
    border: 1px solid var(--line-strong);
    border-radius: 50%;
    color: var(--text-muted);
  }
  :is(.tick:hover, [aria-checked="true"]) .box {
    display: grid;
  }
  :is(.tick:hover, [aria-checked="true"]) .face {
    display: none;
  }
  [aria-checked="true"] .box {
    border-color: var(--accent);
    background: var(--accent);
    color: var(--on-accent);
  }
  @media (max-width: 700px) {
    [role="option"] {
      gap: 6px;
      padding: 4px 6px;
    }
    .wide {
      display: none;
    }
  }
</style>
