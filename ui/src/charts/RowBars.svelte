<!-- @component A stacked bar for each of a few named things, all on one scale. -->
<script lang="ts">
  import { number } from "$ui/lib/format";
  import Figure from "./Figure.svelte";
  import Legend from "./Legend.svelte";
  import type { Series } from "./series";

  interface Props {
    title: string;
    /** What the rows are, for the table. */
    heading: string;
    series: Series[];
    rows: { name: string; values: number[] }[];
    /** Said in place of the bars when every value is 0. */
    none: string;
  }

  const { title, heading, series, rows, none }: Props = $props();
  const totals = $derived(rows.map(({ values }) => values.reduce((total, value) => total + value, 0)));
  const largest = $derived(Math.max(0, ...totals));
</script>

<Figure
  {title}
  columns={[heading, ...series.map(({ name }) => name)]}
  rows={rows.map(({ name, values }) => [name, ...values])}
>
  {#if largest === 0}
    <p class="muted">{none}</p>
  {:else}
    <div class="rows" aria-hidden="true">
      {#each rows as { name, values }, row (name)}
        <span>{name}</span>
        <span class="bar">
          {#each series as { name, tone, fill = "solid" }, at (name)}
            {@const value = values[at] ?? 0}
            {#if value > 0}
              <i
                data-tone={tone}
                data-fill={fill}
                style:width="{(value / largest) * 100}%"
                title="{name}: {number(value)}"
              ></i>
            {/if}
          {/each}
        </span>
        <span class="total number">{number(totals[row] ?? 0)}</span>
      {/each}
    </div>
    {#if series.length > 1}<Legend {series} />{/if}
  {/if}
</Figure>

<style>
  .rows {
    display: grid;
    grid-template-columns: auto minmax(0, 1fr) auto;
    gap: 6px var(--space-3);
    align-items: center;
  }

  .bar {
    display: flex;
    gap: 1px;
    height: 12px;
  }

  i {
    min-width: 2px;
    border-radius: 2px;
  }

  .total {
    text-align: end;
  }
</style>
