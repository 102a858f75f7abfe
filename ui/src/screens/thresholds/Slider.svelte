<!-- @component A slider that moves from stop to stop, however unevenly the stops are spaced. -->
<script lang="ts">
  interface Props {
    label: string;
    stops: number[];
    value: number;
    /** The value as it is read out. */
    spoken: string;
    onchange: (value: number) => void;
  }

  const { label, stops, value, spoken, onchange }: Props = $props();
  const at = $derived(
    Math.max(
      0,
      stops.findLastIndex((stop) => stop <= value),
    ),
  );
</script>

<input
  type="range"
  aria-label={label}
  aria-valuetext={spoken}
  min="0"
  max={stops.length - 1}
  value={at}
  style:--filled="{(at / (stops.length - 1)) * 100}%"
  oninput={({ currentTarget }) => onchange(stops[currentTarget.valueAsNumber] ?? value)}
/>

<style>
  input {
    display: block;
    width: 100%;
    min-width: 0;
    height: 24px;
    margin: 0;
    border-radius: 12px;
    appearance: none;
    background: none;
    cursor: pointer;
  }

  input:focus-visible {
    outline: none;
  }

  input:focus-visible::-webkit-slider-thumb {
    background: var(--accent);
    box-shadow:
      0 0 0 2px var(--surface),
      0 0 0 4px var(--accent);
  }

  input::-webkit-slider-runnable-track {
    height: 4px;
    border-radius: 2px;
    background: linear-gradient(to right, var(--accent) var(--filled), var(--line-strong) var(--filled));
  }

  input::-webkit-slider-thumb {
    box-sizing: border-box;
    width: 16px;
    height: 16px;
    margin-top: -6px;
    border: 2px solid var(--accent);
    border-radius: 50%;
    appearance: none;
    background: var(--surface);
  }
</style>
