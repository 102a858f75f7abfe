<!-- @component What is known of a past post or account. -->
<script lang="ts">
  import Badge from "$ui/components/Badge.svelte";
  import type { Label } from "$ui/bindings";

  const { truth }: { truth: Label | null } = $props();
</script>

{#if truth === "ok"}
  <Badge tone="good">Good</Badge>
{:else if truth === "spam"}
  <Badge tone="danger">Spam</Badge>
{:else}
  <Badge>Not known</Badge>
{/if}
