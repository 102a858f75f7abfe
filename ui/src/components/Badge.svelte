<script lang="ts">
  import type { Icon, Tone } from "$ui/lib/extensions";
  import type { Snippet } from "svelte";

  const {
    tone = "neutral",
    icon: Glyph,
    children,
  }: { tone?: Tone; icon?: Icon; children: Snippet } = $props();
</script>

<span class="badge" data-tone={tone}>
  {#if Glyph}<Glyph aria-hidden="true" />{/if}
  {@render children()}
</span>

<style>
  .badge {
    display: inline-flex;
    flex: none;
    align-items: center;
    gap: 3px;
    padding: 0 6px;
    border-radius: 4px;
    background: var(--tone-soft);
    color: var(--tone);
    font-size: 11px;
    font-weight: 600;
    line-height: 18px;
    white-space: nowrap;
  }
  .badge :global(svg.lucide) {
    width: 12px;
    height: 12px;
  }
</style>
