<script lang="ts">
  import type { Series } from "./series";

  const { series }: { series: Series[] } = $props();
</script>

<div class="legend row wrap muted small" aria-hidden="true">
  {#each series as { name, tone, fill = "solid" } (name)}
    <span><i data-tone={tone} data-fill={fill}></i>{name}</span>
  {/each}
</div>

<style>
  .legend {
    gap: 0 var(--space-3);
  }

  i {
    display: inline-block;
    width: 10px;
    height: 10px;
    margin-inline-end: 5px;
    border-radius: 2px;
    vertical-align: -1px;
  }
</style>
