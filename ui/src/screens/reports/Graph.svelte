<!-- @component Reporters on the left and the accounts they reported on the right. The desk groups and orders them. -->
<script lang="ts">
  import Figure from "$ui/charts/Figure.svelte";
  import Button from "$ui/components/Button.svelte";
  import type { GraphEdge, GraphNode, ReportGraph } from "$ui/bindings";
  import { offer } from "$ui/lib/commands.svelte";
  import { count, number } from "$ui/lib/format";
  import ArrowRight from "@lucide/svelte/icons/arrow-right";
  import Ban from "@lucide/svelte/icons/ban";
  import Globe from "@lucide/svelte/icons/globe";
  import House from "@lucide/svelte/icons/house";
  import Layers from "@lucide/svelte/icons/layers";
  import Repeat from "@lucide/svelte/icons/repeat";
  import ShieldCheck from "@lucide/svelte/icons/shield-check";
  import ZoomIn from "@lucide/svelte/icons/zoom-in";
  import ZoomOut from "@lucide/svelte/icons/zoom-out";

  type Side = "reporters" | "targets";
  interface Props {
    graph: ReportGraph;
    /** The accounts that the rules find to be plain spam. */
    spam: string[];
    selected: string | undefined;
    onselect: (account: string) => void;
    onopen: (account: string) => void;
    onnarrow: (side: Side, node: GraphNode) => void;
  }

  const { graph, spam, selected, onselect, onopen, onnarrow }: Props = $props();
  const ZOOMS = [0.6, 0.8, 1, 1.25, 1.5];
  let level = $state(2);
  let pointed = $state<{ side: Side; at: number }>();

  const zoom = (by: number) => (level = Math.min(ZOOMS.length - 1, Math.max(0, level + by)));
  const only = ({ accounts }: GraphNode) => (accounts.length === 1 ? accounts[0] : undefined);
  const lit = $derived(
    pointed ?? { side: "targets", at: graph.targets.findIndex((node) => only(node) === selected) },
  );
  const isLit = (edge: GraphEdge) => (lit.side === "targets" ? edge.target : edge.reporter) === lit.at;
  const heaviest = $derived(Math.max(4, ...graph.edges.map(({ reports }) => reports)));
  // The more lines there are, the fainter, so that the lit ones can still be followed.
  const ink = $derived(Math.min(0.55, Math.max(0.1, 22 / graph.edges.length)));
  const middle = (at: number, side: Side) => ((at + 0.5) / graph[side].length) * 100;

  function line({ reporter, target }: GraphEdge): string {
    const [from, to] = [middle(reporter, "reporters"), middle(target, "targets")];
    return `M0,${from}C50,${from} 50,${to} 100,${to}`;
  }

  function onwheel(event: WheelEvent) {
    if (!event.ctrlKey) return;
    event.preventDefault();
    zoom(-Math.sign(event.deltaY));
  }

  offer(() => [
    { title: "Zoom in on the graph", group: "Reports", keys: ["+", "="], run: () => zoom(1) },
    { title: "Zoom out of the graph", group: "Reports", keys: ["-"], run: () => zoom(-1) },
  ]);
</script>

{#snippet column(side: Side, label: string)}
  <ul class="plain" aria-label={label}>
    {#each graph[side] as node, at (node.accounts[0])}
      {@const account = only(node)}
      {@const target = side === "targets" ? account : undefined}
      {@const point = () => (pointed = { side, at })}
      {@const leave = () => (pointed = undefined)}
      <li
        class:chosen={target !== undefined && target === selected}
        class:group={account === undefined}
        onpointerenter={point}
        onpointerleave={leave}
        onfocusin={point}
        onfocusout={leave}
      >
        <button
          type="button"
          class="node"
          title={node.label}
          aria-pressed={target === undefined ? undefined : target === selected}
          onclick={() =>
            target === undefined ? ((pointed = undefined), onnarrow(side, node)) : onselect(target)}
        >
          {#if account === undefined}<Layers aria-label="Group" />{:else if node.local}<House
              aria-label="Member"
            />{:else}<Globe aria-label="On another server" />{/if}
          <bdi class="grow truncate">{node.label}</bdi>
          {#if node.marked && side === "targets"}
            <span class="mark" data-tone="good">
              {#if account === undefined}{node.marked}{/if}<ShieldCheck aria-label="Never automatic" />
            </span>
          {:else if target !== undefined && spam.includes(target)}
            <span class="mark" data-tone="danger"><Ban aria-label="Likely spam" /></span>
          {:else if node.marked}
            <span class="mark" data-tone="warn"><Repeat aria-label="Keeps reporting one account" /></span>
          {/if}
          <span class="muted number" aria-hidden="true">{number(node.reports)}</span>
          <span class="visually-hidden">{count(node.reports, "report")}</span>
        </button>
        {#if target !== undefined}
          <button
            type="button"
            class="open"
            aria-label="Open the case of {node.label}"
            title="Open the case"
            onclick={() => onopen(target)}
          >
            <ArrowRight aria-hidden="true" />
          </button>
        {/if}
      </li>
    {/each}
  </ul>
{/snippet}

<Figure
  title="Who reported whom"
  columns={["Reporter", "Reported", "Reports", "From members"]}
  rows={graph.edges.map((edge) => [
    graph.reporters[edge.reporter]?.label ?? "",
    graph.targets[edge.target]?.label ?? "",
    edge.reports,
    edge.local,
  ])}
>
  {#snippet controls()}
    <Button
      kind="quiet"
      small
      icon={ZoomOut}
      label="Zoom out"
      key="-"
      disabled={level === 0}
      onclick={() => zoom(-1)}
    />
    <Button
      kind="quiet"
      small
      icon={ZoomIn}
      label="Zoom in"
      key="+"
      disabled={level === ZOOMS.length - 1}
      onclick={() => zoom(1)}
    />
  {/snippet}
  <div class="key row wrap muted small" aria-hidden="true">
    <span><House /><i></i>Member</span>
    <span><Globe /><i class="remote"></i>On another server</span>
    <span><ShieldCheck />Never automatic</span>
    <span><Ban />Likely spam</span>
    <span><Repeat />Keeps reporting</span>
  </div>
  <div class="graph" style:--zoom={ZOOMS[level]} style:--ink={ink} {onwheel}>
    {@render column("reporters", "Reporters")}
    <div class="lines">
      <svg viewBox="0 0 100 100" preserveAspectRatio="none" aria-hidden="true">
        {#each graph.edges.toSorted((a, b) => +isLit(a) - +isLit(b)) as edge (`${edge.reporter} ${edge.target}`)}
          <path
            d={line(edge)}
            class:lit={isLit(edge)}
            class:remote={edge.local * 2 < edge.reports}
            stroke-width={1 + 3 * ((edge.reports - 1) / heaviest)}
          />
        {/each}
      </svg>
    </div>
    {@render column("targets", "Reported accounts")}
  </div>
</Figure>

<style>
  .graph {
    display: grid;
    grid-template-columns: minmax(0, min(36%, 19em)) minmax(40px, 1fr) minmax(0, min(44%, 22em));
    font-size: calc(var(--text-s) * var(--zoom));
  }

  ul {
    display: grid;
    grid-auto-rows: 1fr;
    grid-template-columns: minmax(0, 1fr);
    align-items: center;
  }

  li {
    position: relative;
    display: flex;
    margin-block: 0.16em;
    border: 1px solid var(--line-strong);
    border-radius: var(--radius);
    background: var(--surface);
  }

  li:hover {
    border-color: var(--accent);
  }

  .group {
    box-shadow: 2px 2px 0 var(--line-strong);
  }

  .chosen {
    border-color: var(--accent);
    background: var(--accent-soft);
  }

  button {
    display: flex;
    gap: 0.45em;
    align-items: center;
    height: 2em;
    padding-inline: 0.5em;
    border-radius: var(--radius);
  }

  .node {
    flex: 1;
    min-width: 0;
  }

  .open {
    border-inline-start: 1px solid var(--line);
    border-radius: 0;
    color: var(--accent);
  }

  .mark {
    display: flex;
    gap: 0.15em;
    align-items: center;
    color: var(--tone);
  }

  :is(.graph, .key) :global(svg.lucide) {
    width: 1.15em;
    height: 1.15em;
  }

  .lines {
    position: relative;
  }

  .lines svg {
    position: absolute;
    width: 100%;
    height: 100%;
  }

  path {
    fill: none;
    opacity: var(--ink);
    stroke: var(--text-muted);
    vector-effect: non-scaling-stroke;
  }

  path.remote {
    stroke-dasharray: 4 3;
  }

  path.lit {
    opacity: 1;
    stroke: var(--accent);
  }

  .key {
    gap: 0 var(--space-3);
  }

  .key span {
    display: flex;
    gap: var(--space-1);
    align-items: center;
  }

  i {
    width: 16px;
    border-top: 1px solid;
  }

  i.remote {
    border-top-style: dashed;
  }
</style>
