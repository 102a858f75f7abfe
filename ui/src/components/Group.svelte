<!-- @component A titled card of settings. -->
<script lang="ts">
  import type { Snippet } from "svelte";

  const { title, hint, children }: { title: string; hint?: string; children: Snippet } = $props();
</script>

<section class="card stack">
  <div>
    <h2>{title}</h2>
    {#if hint}<p class="muted">{hint}</p>{/if}
  </div>
  {@render children()}
</section>
