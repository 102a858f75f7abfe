<script lang="ts">
  import { communityColour, communityName } from "$ui/lib/communities.svelte";

  const { id }: { id: number } = $props();
</script>

<span class="tag">
  <span class="dot" style:background={communityColour(id)}></span>
  <bdi class="truncate">{communityName(id)}</bdi>
</span>

<style>
  .tag {
    display: inline-flex;
    align-items: center;
    gap: 5px;
    min-width: 0;
    color: var(--text-muted);
    font-size: var(--text-s);
  }
  .dot {
    flex: none;
    width: 8px;
    height: 8px;
    border-radius: 2px;
  }
</style>
