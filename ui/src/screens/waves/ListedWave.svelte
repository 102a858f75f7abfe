<script lang="ts">
  import CommunityTag from "$ui/components/CommunityTag.svelte";
  import When from "$ui/components/When.svelte";
  import { count } from "$ui/lib/format";
  import type { WaveRow } from "$ui/bindings";
  import { TRACES } from "./traces";

  const { row, current, onclick }: { row: WaveRow; current: boolean; onclick: () => void } = $props();
</script>

<button type="button" class="wave stack tight" aria-current={current} {onclick}>
  <span class="row">
    <strong class="grow truncate">{count(row.accounts, "account")}</strong>
    <span class="muted small"><When time={row.latest_at} /></span>
  </span>
  <span class="excerpt" dir="auto">{row.excerpt || TRACES[row.shared[0] ?? "image"].name}</span>
  <span class="row muted small">
    <span class="row grow">
      {#each row.communities.slice(0, 1) as id (id)}<CommunityTag {id} />{/each}
      {#if row.communities.length > 1}+{row.communities.length - 1}{/if}
    </span>
    {#each row.shared as kind (kind)}
      {@const { icon: Glyph, name } = TRACES[kind]}
      <span class="row" role="img" aria-label={name} title={name}><Glyph aria-hidden="true" /></span>
    {/each}
  </span>
</button>

<style>
  .wave {
    align-items: stretch;
    width: 100%;
    padding: 10px var(--space-3);
    border-bottom: 1px solid var(--line);
    outline-offset: -2px;
  }
  .wave:hover {
    background: var(--surface-sunken);
  }
  .wave[aria-current="true"] {
    background: var(--accent-soft);
    box-shadow: inset 3px 0 var(--accent);
  }
  .excerpt {
    display: -webkit-box;
    overflow: hidden;
    overflow-wrap: anywhere;
    -webkit-box-orient: vertical;
    -webkit-line-clamp: 2;
    line-clamp: 2;
  }
</style>
