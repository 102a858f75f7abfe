<!-- @component Fills a pane that has nothing to show, and says what would fill it. -->
<script lang="ts">
  import type { Icon, Tone } from "$ui/lib/extensions";
  import type { Snippet } from "svelte";

  interface Props {
    icon: Icon;
    title: string;
    text?: string;
    tone?: Tone;
    children?: Snippet;
  }

  const { icon: Glyph, title, text, tone = "accent", children }: Props = $props();
</script>

<div class="empty">
  <span class="glyph" data-tone={tone}><Glyph aria-hidden="true" /></span>
  <h2>{title}</h2>
  {#if text}<p class="muted">{text}</p>{/if}
  {#if children}<div class="row wrap">{@render children()}</div>{/if}
</div>

<style>
  .empty {
    display: flex;
    flex: 1;
    flex-direction: column;
    align-items: center;
    justify-content: center;
    gap: 6px;
    padding: var(--space-5);
    text-align: center;
  }
  .glyph {
    display: flex;
    margin-bottom: var(--space-1);
    padding: var(--space-3);
    border-radius: 50%;
    background: var(--tone-soft);
    color: var(--tone);
  }
  .glyph :global(svg.lucide) {
    width: 22px;
    height: 22px;
  }
  p {
    max-width: 46ch;
    overflow-wrap: anywhere;
  }
  .row {
    justify-content: center;
    margin-top: var(--space-2);
  }
</style>
