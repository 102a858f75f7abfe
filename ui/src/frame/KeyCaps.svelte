<script lang="ts">
  import { keyLabel } from "$ui/lib/keys";

  const { keys }: { keys: string[] | undefined } = $props();
  const presses = $derived(keys?.[0]?.replace(/^[A-Z]$/, "Shift+$&").split(" ") ?? []);
</script>

<span class="muted">
  {#each presses as press, index (index)}<kbd>{keyLabel(press)}</kbd>{/each}
</span>

<style>
  span {
    display: flex;
    flex: none;
    gap: 3px;
  }
</style>
