<script lang="ts">
  import type { Icon } from "$ui/lib/extensions";
  import { keyLabel } from "$ui/lib/keys";
  import type { HTMLButtonAttributes } from "svelte/elements";

  interface Props extends HTMLButtonAttributes {
    kind?: "plain" | "primary" | "danger" | "quiet";
    icon?: Icon;
    /** The name of a button that shows only its icon. */
    label?: string;
    /** The key that does the same. It is shown, not bound. */
    key?: string;
    small?: boolean;
  }

  const { kind = "plain", icon: Glyph, label, key, small = false, children, ...rest }: Props = $props();
</script>

<button
  type="button"
  aria-label={label}
  aria-keyshortcuts={key}
  title={label && key ? `${label} (${keyLabel(key)})` : label}
  {...rest}
  class={[kind, { compact: small, square: !children }]}
>
  {#if Glyph}<Glyph aria-hidden="true" />{/if}
  {@render children?.()}
  {#if key && children}<kbd aria-hidden="true">{keyLabel(key)}</kbd>{/if}
</button>

<style>
  button {
    display: inline-flex;
    flex: none;
    align-items: center;
    justify-content: center;
    gap: 6px;
    max-width: 100%;
    min-height: var(--control);
    padding: 0 10px;
    border: 1px solid var(--line-strong);
    border-radius: var(--radius);
    background: var(--surface-raised);
    font-weight: 500;
  }
  button:hover:enabled {
    background: var(--hover);
  }
  button:disabled {
    opacity: 0.5;
  }
  .primary,
  .danger {
    --fill: var(--accent);
    border-color: transparent;
    background: var(--fill);
    color: var(--on-accent);
  }
  .danger {
    --fill: var(--danger);
  }
  .primary:hover:enabled,
  .danger:hover:enabled {
    background: color-mix(in srgb, var(--fill) 85%, var(--text));
  }
  .quiet {
    border-color: transparent;
    background: none;
    color: var(--text-muted);
  }
  .quiet:hover:enabled {
    color: var(--text);
  }
  .compact {
    --control: 24px;
    padding: 0 var(--space-2);
    font-size: var(--text-s);
  }
  .square {
    width: var(--control);
    padding: 0;
  }
  @media (max-width: 700px) {
    kbd {
      display: none;
    }
  }
</style>
