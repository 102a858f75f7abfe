<!-- @component How current the blocks and the follows are, and a way to count those that are lacking. -->
<script lang="ts">
  import type { ServerRow } from "$ui/bindings";
  import Button from "$ui/components/Button.svelte";
  import When from "$ui/components/When.svelte";
  import { count } from "$ui/lib/format";
  import { COUNTED_AT_ONCE, uncounted, type Asking } from "./asking.svelte";

  interface Props {
    community: number;
    rows: ServerRow[];
    asking: Asking;
    readAt: string | null;
  }

  const { community, rows, asking, readAt }: Props = $props();
  const lacking = $derived(uncounted(rows).slice(0, COUNTED_AT_ONCE));
</script>

<span class="muted small" role="status">
  {#if asking.busy}
    Asking your server…
  {:else}
    {asking.problem}
    {#if readAt}Blocks read <When time={readAt} />.{/if}
  {/if}
</span>
{#if lacking.length}
  <Button small disabled={asking.busy} onclick={() => asking.about(community, lacking)}>
    Count follows on {count(lacking.length, "server")}
  </Button>
{/if}
