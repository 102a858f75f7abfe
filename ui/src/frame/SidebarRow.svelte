<script lang="ts">
  import { number } from "$ui/lib/format";
  import type { Snippet } from "svelte";

  interface Props {
    name: string;
    count?: number;
    /** It is the screen being shown. */
    current?: boolean;
    /** It is the community being shown. */
    chosen?: boolean;
    onclick: () => void;
    glyph: Snippet;
    children?: Snippet;
  }

  const { name, count, current = false, chosen, onclick, glyph, children }: Props = $props();
</script>

<button type="button" class="row" title={name} aria-current={current ? "page" : chosen} {onclick}>
  <span class="glyph">{@render glyph()}</span>
  <span class="words grow">
    <span class="row">
      <span class="grow truncate" dir="auto">{name}</span>
      {#if count}<span class="count number small">{number(count)}</span>{/if}
    </span>
    {@render children?.()}
  </span>
</button>

<style>
  button {
    position: relative;
    width: 100%;
    min-height: 28px;
    margin-bottom: 1px;
    padding: 3px var(--space-2);
    border-radius: var(--radius);
    outline-offset: -2px;
  }
  button:hover {
    background: var(--hover);
  }
  .glyph {
    display: flex;
    flex: none;
    justify-content: center;
    width: 20px;
    color: var(--text-muted);
  }
  .count {
    color: var(--text-muted);
  }
  button[aria-current="true"] {
    background: var(--surface-raised);
    box-shadow: 0 0 0 1px var(--line);
    font-weight: 600;
  }
  button[aria-current="page"] {
    background: var(--accent);
    color: var(--on-accent);
    font-weight: 600;
    outline-offset: 1px;
  }
  [aria-current="page"] :is(.glyph, .count) {
    color: inherit;
  }
  @media (max-height: 640px) {
    button {
      min-height: 24px;
      padding-block: 1px;
    }
  }
  @media (max-width: 860px) {
    .words {
      position: absolute;
      width: 1px;
      overflow: hidden;
      clip-path: inset(50%);
      pointer-events: none;
    }
  }
</style>
