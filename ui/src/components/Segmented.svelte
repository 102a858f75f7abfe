<!-- @component One choice among a few, all in view. -->
<script lang="ts" generics="T">
  interface Props {
    label: string;
    options: readonly { value: T; label: string }[];
    value: T;
    onchange?: (value: T) => unknown;
  }

  let { label, options, value = $bindable(), onchange }: Props = $props();
</script>

<div role="group" aria-label={label}>
  {#each options as option (option.value)}
    <button
      type="button"
      aria-pressed={option.value === value}
      onclick={() => (onchange ? onchange(option.value) : (value = option.value))}
    >
      {option.label}
    </button>
  {/each}
</div>

<style>
  div {
    display: inline-flex;
    flex: none;
    flex-wrap: wrap;
    width: fit-content;
    max-width: 100%;
    padding: 2px;
    border-radius: 8px;
    background: var(--hover);
  }
  button {
    min-height: 24px;
    padding: 0 10px;
    border-radius: var(--radius);
    color: var(--text-muted);
    font-weight: 500;
  }
  [aria-pressed="true"] {
    background: var(--surface);
    box-shadow: 0 0 0 1px var(--line-strong);
    color: var(--text);
  }
</style>
