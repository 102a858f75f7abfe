<script lang="ts">
  import Field from "$ui/components/Field.svelte";

  interface Props {
    label: string;
    hint?: string;
    value: number;
    /** The least whole number allowed. Without it any number is, and the desk checks its range. */
    from?: number;
  }

  let { label, hint, value = $bindable(), from }: Props = $props();
</script>

<Field {label} {hint} inline>
  <input type="number" required min={from} step={from === undefined ? "any" : 1} bind:value />
</Field>
