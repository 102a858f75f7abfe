<!-- @component How a wave's accounts divide, as a few labelled bars. -->
<script lang="ts">
  import { number } from "$ui/lib/format";
  import type { WaveShare } from "$ui/bindings";

  const { title, shares }: { title: string; shares: WaveShare[] } = $props();
  const total = $derived(shares.reduce((sum, share) => sum + share.accounts, 0));
</script>

<div class="stack tight">
  <h3 class="eyebrow">{title}</h3>
  <ul class="plain small">
    {#each shares as { label, accounts }, at (at)}
      <li class="row" style:--share="{(100 * accounts) / total}%">
        <bdi class="grow truncate" title={label}>{label}</bdi>
        <span class="number">{number(accounts)}</span>
      </li>
    {/each}
  </ul>
</div>

<style>
  li {
    position: relative;
    margin-bottom: 1px;
    padding: 0 6px;
    isolation: isolate;
  }
  li::before {
    position: absolute;
    z-index: -1;
    inset: 0 auto 0 0;
    width: max(2px, var(--share));
    border-radius: 3px;
    background: var(--accent-soft);
    content: "";
  }
</style>
