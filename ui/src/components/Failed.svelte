<!-- @component A form's error, if it has one. -->
<script lang="ts">
  import type { Failure } from "$ui/lib/backend";
  import Callout from "./Callout.svelte";

  const { error }: { error: Failure | undefined } = $props();
</script>

{#if error}
  <div {@attach (shown) => shown.scrollIntoView({ block: "nearest" })}>
    <Callout tone="danger">{error.message}</Callout>
  </div>
{/if}
