<script lang="ts">
  const { keys }: { keys: string[] | undefined } = $props();
  const presses = $derived(keys?.[0]?.replace(/^[A-Z]$/, "Shift+$&").split(" ") ?? []);
</script>

<span class="muted">
  {#each presses as press, index (index)}<kbd>{press}</kbd>{/each}
</span>

<style>
  span {
    display: flex;
    flex: none;
    gap: 3px;
  }
</style>
