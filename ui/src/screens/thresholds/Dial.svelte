<!-- @component One whole-number setting on a line: its name, a slider and a field. -->
<script lang="ts">
  import NumberField from "./NumberField.svelte";
  import Slider from "./Slider.svelte";

  interface Props {
    name: string;
    /** Tells it from others of the same name. */
    of?: string;
    value: number;
    min: number;
    onchange: (value: number) => void;
  }

  const { name, of, value, min, onchange }: Props = $props();
  const label = $derived(of ? `${name}, ${of}` : name);
  const stops = $derived([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 15, 20].filter((stop) => stop >= min));
</script>

<div class="dial">
  <span aria-hidden="true">{name}</span>
  <Slider {label} {stops} {value} spoken={String(value)} {onchange} />
  <NumberField label="{label}, exactly" {value} {min} max={10000} whole {onchange} />
</div>

<style>
  .dial {
    display: grid;
    grid-template-columns: 124px minmax(0, 1fr) auto;
    gap: var(--space-3);
    align-items: center;
  }
</style>
