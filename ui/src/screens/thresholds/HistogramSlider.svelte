<!-- @component A threshold over the past posts it divides: spam stands above the line, and the rest hang below. -->
<script lang="ts">
  import Figure from "$ui/charts/Figure.svelte";
  import type { Histogram, HistogramBin } from "$ui/bindings";
  import { number } from "$ui/lib/format";
  import type { Snippet } from "svelte";
  import NumberField from "./NumberField.svelte";
  import Slider from "./Slider.svelte";

  interface Props {
    title: string;
    histogram: Histogram;
    value: number;
    saved: number;
    min: number;
    max: number;
    unit?: string;
    /** A value in full, and as short as an axis needs it. */
    say: (value: number, short?: boolean) => string;
    /** The threshold has no effect at present. */
    idle: boolean;
    onchange: (value: number) => void;
    children?: Snippet;
  }

  const { title, histogram, value, saved, min, max, unit, say, idle, onchange, children }: Props = $props();
  const bins = $derived(histogram.bins);
  const stops = $derived(bins.map(({ from }) => from));
  const rest = (counts: HistogramBin["posts"]) => counts.ok + counts.unknown;
  const most = $derived(Math.max(1, ...bins.flatMap(({ posts }) => [posts.spam, rest(posts)])));
  // By the square root, or the few posts near a threshold would vanish beside the many far from it.
  const height = (posts: number) => Math.sqrt(posts / most);
  const above = $derived(Math.max(0.3, ...bins.map(({ posts }) => height(posts.spam))));
  const below = $derived(Math.max(0.3, ...bins.map(({ posts }) => height(rest(posts)))));

  /** From 0 to 100 across the plot. */
  function place(value: number): number {
    const at = Math.max(
      0,
      stops.findLastIndex((stop) => stop <= value),
    );
    const [from = 0, to = Infinity] = stops.slice(at);
    return ((at + Math.max(0, (value - from) / (to - from))) / stops.length) * 100;
  }

  const range = (at: number) => {
    const [from = 0, to] = stops.slice(at);
    return to === undefined ? `${say(from)} or more` : `${say(from)} to under ${say(to)}`;
  };
  const row = ({ posts, held }: HistogramBin, at: number) => [
    range(at),
    posts.spam,
    held.spam,
    posts.ok,
    held.ok,
    posts.unknown,
    held.unknown,
  ];
  const hint = ({ posts, held }: HistogramBin, at: number) =>
    [
      range(at),
      ...(
        [
          ["Spam", "spam"],
          ["Good", "ok"],
          ["Not known", "unknown"],
        ] as const
      ).map(([name, truth]) => `${name}: ${number(posts[truth])}, ${number(held[truth])} held`),
    ].join("\n");
</script>

{#snippet part(posts: number, tone: string, fill: string)}
  {#if posts > 0}<i data-tone={tone} data-fill={fill} style:flex-grow={posts}></i>{/if}
{/snippet}

<Figure
  {title}
  columns={["Range", "Spam", "Spam held", "Good", "Good held", "Not known", "Not known, held"]}
  rows={bins.map(row)}
>
  {#snippet controls()}<NumberField
      label="{title}, exactly"
      {value}
      {min}
      {max}
      {unit}
      {onchange}
    />{/snippet}
  {#if bins.length > 0}
    <div class="scale" style:--bins={bins.length}>
      <div class="plot" aria-hidden="true" style:grid-template-rows="{above * 10}fr {below * 10}fr">
        {#if !idle}<span class="held" style:width="{place(value)}%"></span>{/if}
        {#if saved !== value}<span class="saved" style:left="{place(saved)}%"></span>{/if}
        {#each bins as bin, at (bin.from)}
          {@const { posts, held } = bin}
          <div class="side up" title={hint(bin, at)}>
            <div class="bar" style:height="{(height(posts.spam) / above) * 94}%">
              {@render part(held.spam, "danger", "solid")}
              {@render part(posts.spam - held.spam, "danger", "soft")}
            </div>
          </div>
          <div class="side" title={hint(bin, at)}>
            <div class="bar" style:height="{(height(rest(posts)) / below) * 94}%">
              {@render part(held.ok, "good", "solid")}
              {@render part(held.unknown, "neutral", "hatched")}
              {@render part(posts.ok - held.ok, "good", "soft")}
              {@render part(posts.unknown - held.unknown, "neutral", "soft")}
            </div>
          </div>
        {/each}
        <span class="name muted small">Spam above, the rest below</span>
      </div>
      <div class="track"><Slider label={title} {stops} {value} spoken={say(value)} {onchange} /></div>
      <div class="ticks muted small number" aria-hidden="true">
        {#each stops as stop, at (stop)}
          <span>
            {at % Math.ceil(stops.length / 8) === (stops.length - 1) % Math.ceil(stops.length / 8)
              ? say(stop, true)
              : ""}
          </span>
        {/each}
      </div>
    </div>
  {/if}
  {@render children?.()}
</Figure>

<style>
  .scale {
    padding-inline: 8px 0;
  }

  .plot {
    position: relative;
    display: grid;
    grid-auto-columns: minmax(0, 1fr);
    grid-auto-flow: column;
    height: clamp(84px, 14vh, 150px);
  }

  .side {
    position: relative;
    display: flex;
    min-height: 0;
    padding-inline: 2px 1px;
  }

  .up {
    align-items: end;
    border-bottom: 1px solid var(--line-strong);
  }

  .bar {
    display: flex;
    flex: 1;
    flex-direction: column;
  }

  .up .bar {
    flex-direction: column-reverse;
  }

  i {
    flex-basis: 0;
    min-height: 2px;
  }

  .held,
  .saved {
    position: absolute;
    inset-block: 0 -4px;
    pointer-events: none;
  }

  .held {
    box-sizing: content-box;
    margin-left: -1px;
    border-right: 2px solid var(--accent);
    background: color-mix(in srgb, var(--accent) 8%, transparent);
  }

  .saved {
    border-left: 1px dashed var(--text-muted);
  }

  .name {
    position: absolute;
    top: 0;
    right: 0;
  }

  /* The thumb's centre must meet each bar's left edge, and the last bar has no stop at its right. */
  .track {
    width: calc(100% - 100% / var(--bins) + 16px);
    margin-left: -8px;
  }

  .ticks {
    display: flex;
  }

  .ticks span {
    display: flex;
    flex: 1;
    justify-content: center;
    min-width: 0;
    translate: -50%;
    white-space: nowrap;
  }
</style>
