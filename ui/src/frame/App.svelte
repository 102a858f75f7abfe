<script lang="ts">
  import Page from "$ui/components/Page.svelte";
  import Toasts from "$ui/components/Toasts.svelte";
  import { handleKey } from "$ui/lib/commands.svelte";
</script>

<svelte:window onkeydown={handleKey} />

<main><Page title="Anteroom">One queue for every community you moderate.</Page></main>
<Toasts />
