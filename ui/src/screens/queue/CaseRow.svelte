<script lang="ts">
  import type { QueueRow } from "$ui/bindings";
  import Badge from "$ui/components/Badge.svelte";
  import Initial from "$ui/components/Initial.svelte";
  import When from "$ui/components/When.svelte";
  import { communityName } from "$ui/lib/communities.svelte";
  import { count } from "$ui/lib/format";
  import Check from "@lucide/svelte/icons/check";
  import Shield from "@lucide/svelte/icons/shield";
  import { URGENCIES } from "./urgency";

  interface Props {
    row: QueueRow;
    index: number;
    current: boolean;
    ticked: boolean;
    /** Names its community. */
    tagged: boolean;
    onpick: (event: MouseEvent, onTick: boolean) => void;
  }

  const { row, index, current, ticked, tagged, onpick }: Props = $props();
  const size = $derived(
    row.case?.reports.length
      ? count(row.case.reports.length, "report")
      : row.case?.posts.length
        ? count(row.case.posts.length, "post")
        : "",
  );
</script>

<!-- svelte-ignore a11y_click_events_have_key_events, a11y_interactive_supports_focus (the list has the focus and the keys) -->
<div
  role="option"
  id="case-{index}"
  aria-selected={current}
  aria-checked={ticked}
  onclick={(event) => onpick(event, (event.target as Element).closest(".tick") !== null)}
>
  <span class="tick" title="Select (x)">
    <span class="face"><Initial name={row.name} community={row.community} /></span>
    <span class="box"><Check aria-hidden="true" /></span>
  </span>
  <div class="grow">
    <div class="row">
      <span class="name grow truncate" dir="auto">{row.name}</span>
      <span class="wide muted small"><When time={row.case?.since ?? null} /></span>
    </div>
    <p class="wide muted truncate" dir="auto">{row.excerpt || (row.case?.why ?? "Found by name")}</p>
    <div class="facts row muted small">
      {#if row.case}
        {@const { label, tone } = URGENCIES[row.case.urgency]}
        <Badge {tone}>{label}</Badge>
        {#if row.case.assessment?.outcome === "protected"}<Shield aria-label="Protected" />{/if}
      {:else}
        <Badge>No open case</Badge>
      {/if}
      <span class="wide truncate">
        {[size, tagged && communityName(row.community)].filter(Boolean).join(" · ")}
      </span>
    </div>
  </div>
</div>

<style>
  [role="option"] {
    display: flex;
    gap: 10px;
    padding: 7px var(--space-3) 8px;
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

  .facts {
    gap: 6px;
    margin-top: 2px;
  }
  .facts > :global(svg.lucide) {
    width: 14px;
    color: var(--good);
  }
  .tick {
    padding-top: 3px;
    cursor: pointer;
  }
  .box {
    display: none;
    place-items: center;
    width: 28px;
    height: 28px;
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
