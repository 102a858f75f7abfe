<!-- @component Why to think twice about a plan. -->
<script lang="ts">
  import Callout from "$ui/components/Callout.svelte";
  import { count } from "$ui/lib/format";

  const { warnings }: { warnings: string[] } = $props();
  const SHOWN = 3;
</script>

{#if warnings.length}
  <Callout tone="warn">
    {#each warnings.slice(0, SHOWN) as warning, index (index)}<p>{warning}</p>{/each}
    {#if warnings.length > SHOWN}<p>And {count(warnings.length - SHOWN, "more warning")}.</p>{/if}
  </Callout>
{/if}
