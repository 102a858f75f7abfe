<!-- @component A screen's title bar and body. With `fill`, the body lays out and scrolls its own panes. -->
<script lang="ts">
  import type { Snippet } from "svelte";

  interface Props {
    title: string;
    subtitle?: string;
    fill?: boolean;
    /** Keeps the body to a width that is easy to read. */
    narrow?: boolean;
    lead?: Snippet;
    actions?: Snippet;
    children: Snippet;
  }

  const { title, subtitle, fill = false, narrow = false, lead, actions, children }: Props = $props();
</script>

<header class="row wrap">
  <div class="titles row">
    {@render lead?.()}
    <h1 class="truncate" dir="auto">{title}</h1>
    {#if subtitle}<span class="subtitle muted truncate" dir="auto">{subtitle}</span>{/if}
  </div>
  {@render actions?.()}
</header>
{#if fill}
  <div class="fill">{@render children()}</div>
{:else}
  <!-- svelte-ignore a11y_no_noninteractive_tabindex (it scrolls, so the keyboard must reach it) -->
  <section class="scroll" tabindex="0" aria-label={title}>
    <div class="body stack" class:narrow>{@render children()}</div>
  </section>
{/if}

<style>
  header {
    flex: none;
    min-height: var(--bar);
    padding: 6px var(--space-4);
    border-bottom: 1px solid var(--line);
  }
  .titles {
    flex: 1 1 160px;
  }
  h1 {
    font-size: 15px;
  }
  .subtitle {
    flex-shrink: 100;
  }
  .fill {
    display: flex;
    flex: 1;
    min-height: 0;
  }
  .scroll {
    position: relative;
    flex: 1;
    overflow: auto;
    outline-offset: -2px;
    background: var(--surface-sunken);
  }
  .body {
    gap: var(--space-4);
    min-height: 100%;
    padding: var(--space-4);
  }
  .narrow {
    max-width: 760px;
    margin-inline: auto;
  }
</style>
