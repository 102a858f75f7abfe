<!-- @component Stacked bars over time. -->
<script lang="ts">
  import { number } from "$ui/lib/format";
  import Figure from "./Figure.svelte";
  import Legend from "./Legend.svelte";
  import { axisTop, barDate, type Series } from "./series";

  interface Props {
    title: string;
    series: Series[];
    /** One value for each series. */
    bars: { from: string; values: number[] }[];
    daysEach: number;
  }

  const { title, series, bars, daysEach }: Props = $props();
  const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);
  const largest = $derived(Math.max(...bars.map(({ values }) => sum(values))));
  const top = $derived(axisTop(largest));
  const unit = $derived(daysEach === 1 ? "day" : daysEach === 7 ? "week" : `${daysEach / 7} weeks`);
  const ticks = $derived([
    bars[0],
    bars.length > 2 ? bars[Math.floor((bars.length - 1) / 2)] : undefined,
    bars.length > 1 ? bars.at(-1) : undefined,
  ]);
  const hint = ({ from, values }: Props["bars"][number]) =>
    [barDate(from), ...series.map(({ name }, at) => `${name}: ${number(values[at] ?? 0)}`)].join("\n");
</script>

<Figure
  {title}
  columns={["From", ...series.map(({ name }) => name)]}
  rows={bars.map(({ from, values }) => [barDate(from), ...values])}
>
  {#snippet controls()}<span class="muted small">per {unit}</span>{/snippet}
  <div class="chart muted small number" aria-hidden="true">
    <div class="scale">
      {#each [top, top / 2, 0] as value (value)}<span>{number(value)}</span>{/each}
    </div>
    <div class="plot">
      {#each bars as bar (bar.from)}
        <div class="bar" title={hint(bar)}>
          {#each series as { name, tone, fill = "solid" }, at (name)}
            {@const value = bar.values[at] ?? 0}
            {#if value > 0}<i data-tone={tone} data-fill={fill} style:height="{(value / top) * 100}%"
              ></i>{/if}
          {/each}
        </div>
      {/each}
    </div>
    {#if largest === 0}<span class="none">None in this period</span>{/if}
    <div class="dates">
      {#each ticks as bar, at (at)}<span>
          {bar && barDate(bar.from, bars.length * daysEach > 300)}
        </span>{/each}
    </div>
  </div>
  {#if series.length > 1}<Legend {series} />{/if}
</Figure>

<style>
  .chart {
    display: grid;
    grid-template: 120px auto / auto minmax(0, 1fr);
    gap: var(--space-1) var(--space-2);
    margin-top: var(--space-2);
  }

  .scale {
    display: flex;
    flex-direction: column;
    justify-content: space-between;
    line-height: 0;
    text-align: end;
  }

  .none {
    grid-area: 1 / 2;
    place-self: center;
    padding-inline: var(--space-2);
    background: var(--surface);
  }

  .plot {
    grid-area: 1 / 2;
    display: flex;
    border-bottom: 1px solid var(--line-strong);
    background: linear-gradient(var(--line) 1px, transparent 1px) 0 0 / 100% 50%;
  }

  .bar {
    display: flex;
    flex: 1;
    flex-direction: column-reverse;
    align-items: center;
  }

  .bar:hover {
    background: var(--hover);
  }

  i {
    width: min(76%, 36px);
    min-height: 2px;
  }

  i:last-child {
    border-radius: 2px 2px 0 0;
  }

  .dates {
    display: flex;
    grid-column: 2;
    justify-content: space-between;
  }
</style>
