<!-- @component A short message in the flow of a screen: a warning, an error, the offline state. -->
<script lang="ts">
  import type { Icon, Tone } from "$ui/lib/extensions";
  import CircleAlert from "@lucide/svelte/icons/circle-alert";
  import CircleCheck from "@lucide/svelte/icons/circle-check";
  import Info from "@lucide/svelte/icons/info";
  import TriangleAlert from "@lucide/svelte/icons/triangle-alert";
  import type { Snippet } from "svelte";

  interface Props {
    tone?: Tone;
    icon?: Icon;
    children: Snippet;
    actions?: Snippet;
  }

  const { tone = "neutral", icon, children, actions }: Props = $props();
  const icons = { neutral: Info, accent: Info, good: CircleCheck, warn: TriangleAlert, danger: CircleAlert };
  const Glyph = $derived(icon ?? icons[tone]);
</script>

<div class="callout" data-tone={tone} role={tone === "danger" ? "alert" : undefined}>
  <Glyph aria-hidden="true" />
  <div class="content">
    <div class="text">{@render children()}</div>
    {#if actions}<div class="row wrap">{@render actions()}</div>{/if}
  </div>
</div>

<style>
  .callout {
    display: flex;
    flex: none;
    gap: var(--space-2);
    padding: var(--space-2) var(--space-3);
    border-radius: var(--radius);
    background: var(--tone-soft);
  }
  .callout > :global(svg) {
    margin-top: 2px;
    color: var(--tone);
  }
  .content {
    display: flex;
    flex: 1;
    flex-wrap: wrap;
    align-items: flex-start;
    gap: var(--space-2);
    min-width: 0;
  }
  .text {
    flex: 1 1 260px;
    min-width: 0;
    overflow-wrap: anywhere;
  }
</style>
