<!-- @component A label, a hint and an error around one native input, select or textarea. -->
<script lang="ts">
  import type { Snippet } from "svelte";

  interface Props {
    label: string;
    hint?: string;
    error?: string;
    /** Puts the control beside its label, as in a list of settings. */
    inline?: boolean;
    children: Snippet;
  }

  const { label, hint, error, inline = false, children }: Props = $props();
</script>

<label class:inline>
  <span class="name">{label}</span>
  <span class="control row">{@render children()}</span>
  {#if hint}<span class="hint muted small">{hint}</span>{/if}
  {#if error}<span class="error small" role="alert">{error}</span>{/if}
</label>

<style>
  label {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: var(--space-1);
  }
  .name {
    font-weight: 500;
  }
  label:not(.inline) .control > :global(:is(input, select, textarea)) {
    flex: 1;
  }
  .inline {
    grid-template-columns: minmax(0, 1fr) auto;
    align-items: center;
    gap: 0 var(--space-4);
  }
  .inline:not(:has(.hint, .error)) .name {
    grid-row: 1 / span 2;
  }
  .inline .control {
    grid-area: 1 / 2 / span 2;
  }
  .inline .control > :global(input[type="number"]) {
    width: 88px;
  }
  .hint,
  .error {
    grid-column: 1;
  }
  .error {
    color: var(--danger);
  }
</style>
