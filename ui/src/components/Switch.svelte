<!-- @component Bind `checked`, or pass `onchange` to decide yourself whether it flips. -->
<script lang="ts">
  interface Props {
    label: string;
    hint?: string;
    checked: boolean;
    disabled?: boolean;
    onchange?: (on: boolean) => unknown;
  }

  let { label, hint, checked = $bindable(), disabled = false, onchange }: Props = $props();
</script>

<button
  type="button"
  role="switch"
  aria-checked={checked}
  {disabled}
  onclick={() => (onchange ? onchange(!checked) : (checked = !checked))}
>
  <span class="grow">
    <span class="name">{label}</span>
    {#if hint}<span class="hint muted small">{hint}</span>{/if}
  </span>
  <span class="track"></span>
</button>

<style>
  button {
    display: flex;
    align-items: center;
    gap: var(--space-3);
    min-height: 24px;
    border-radius: var(--radius);
    outline-offset: 3px;
  }
  .name {
    font-weight: 500;
  }
  .hint {
    display: block;
  }
  .track {
    flex: none;
    width: 32px;
    padding: 2px;
    border: 1px solid var(--text-muted);
    border-radius: 10px;
  }
  .track::before {
    display: block;
    width: 12px;
    height: 12px;
    border-radius: 50%;
    background: var(--text-muted);
    content: "";
    transition: translate 0.12s;
  }
  [aria-checked="true"] .track {
    border-color: var(--accent);
    background: var(--accent);
  }
  [aria-checked="true"] .track::before {
    background: var(--on-accent);
    translate: 14px;
  }
  :disabled .track {
    opacity: 0.4;
  }
</style>
