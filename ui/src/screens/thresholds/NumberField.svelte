<!-- @component Passes on only a number that is in range, and goes back to the last one when left with another. -->
<script lang="ts">
  interface Props {
    label: string;
    value: number;
    min: number;
    max: number;
    whole?: boolean;
    unit?: string;
    onchange: (value: number) => void;
  }

  const { label, value, min, max, whole = false, unit, onchange }: Props = $props();
  let problem = $state("");

  function oninput({ currentTarget: field }: { currentTarget: HTMLInputElement }) {
    problem = field.validationMessage;
    if (!problem) onchange(field.valueAsNumber);
  }

  function onblur({ currentTarget: field }: { currentTarget: HTMLInputElement }) {
    [field.value, problem] = [String(value), ""];
  }

  /** Leaves "1." or "0.0" alone while it is being typed. */
  function follow(field: HTMLInputElement) {
    if (field.valueAsNumber !== value) field.value = String(value);
  }
</script>

<span class="row">
  <input
    type="number"
    class="number"
    required
    aria-label={label}
    aria-invalid={!!problem}
    {min}
    {max}
    step={whole ? 1 : "any"}
    {oninput}
    {onblur}
    {@attach follow}
  />
  {#if unit}<span class="muted" aria-hidden="true">{unit}</span>{/if}
  {#if problem}<span class="problem small" role="alert">{problem}</span>{/if}
</span>

<style>
  span.row {
    position: relative;
    flex: none;
    gap: 6px;
  }

  input {
    width: 72px;
  }

  input[aria-invalid="true"] {
    outline-color: var(--danger);
  }

  .problem {
    position: absolute;
    top: calc(100% + 4px);
    right: 0;
    z-index: 1;
    padding: 2px var(--space-2);
    border-radius: var(--radius);
    background: var(--danger-soft);
    color: var(--danger);
    white-space: nowrap;
  }
</style>
