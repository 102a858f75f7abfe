<!-- @component Stands in for the whole window when the data cannot be opened. -->
<script lang="ts">
  import Button from "$ui/components/Button.svelte";
  import Empty from "$ui/components/Empty.svelte";
  import { openLog, reopen, type Failure } from "$ui/lib/backend";
  import { refresh } from "$ui/lib/query.svelte";
  import { attempt } from "$ui/lib/toasts.svelte";
  import Restore from "$ui/screens/settings/Restore.svelte";
  import CircleAlert from "@lucide/svelte/icons/circle-alert";

  const { error }: { error: Failure } = $props();
  let restoring = $state(false);
</script>

<main>
  <Empty icon={CircleAlert} tone="danger" title="Anteroom cannot open its data" text={error.message}>
    <Button onclick={() => attempt(reopen).then(refresh)}>Try again</Button>
    <Button onclick={() => (restoring = true)}>Restore a backup…</Button>
    <Button onclick={() => attempt(openLog)}>Open the log</Button>
  </Empty>
</main>
{#if restoring}<Restore onclose={() => (restoring = false)} />{/if}

<style>
  main {
    display: flex;
    flex: 1;
  }
</style>
