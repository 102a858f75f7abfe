<script lang="ts">
  import TimeBars from "$ui/charts/TimeBars.svelte";
  import Button from "$ui/components/Button.svelte";
  import Callout from "$ui/components/Callout.svelte";
  import Empty from "$ui/components/Empty.svelte";
  import Loaded from "$ui/components/Loaded.svelte";
  import Page from "$ui/components/Page.svelte";
  import Segmented from "$ui/components/Segmented.svelte";
  import type { ReportFilter, Ring } from "$ui/bindings";
  import { call } from "$ui/lib/backend";
  import { offer } from "$ui/lib/commands.svelte";
  import { communityName } from "$ui/lib/communities.svelte";
  import { count, number } from "$ui/lib/format";
  import { openCase } from "$ui/lib/navigation.svelte";
  import { query } from "$ui/lib/query.svelte";
  import Flag from "@lucide/svelte/icons/flag";
  import Repeat from "@lucide/svelte/icons/repeat";
  import X from "@lucide/svelte/icons/x";
  import Accounts from "./Accounts.svelte";
  import Evidence from "./Evidence.svelte";
  import Graph from "./Graph.svelte";
  import Reporters from "./Reporters.svelte";

  const { community }: { community: number } = $props();
  const RINGS_SHOWN = 2;
  let tab = $state<"graph" | "accounts" | "reporters">("graph");
  let chosen = $state<string>();
  let allRings = $state(false);
  let search = $state<HTMLInputElement>();
  const filter = $state({ closed: false, local: null as boolean | null, name: "" });
  /** Each step into a group, so that they can be taken back one at a time. */
  let steps = $state.raw<{ label: string; to: Partial<ReportFilter> }[]>([]);

  const view = query(() => {
    const narrowed = steps.reduce<ReportFilter>((sum, step) => ({ ...sum, ...step.to }), {
      ...filter,
      reporters: [],
      targets: [],
    });
    return call("reports", { community, filter: narrowed });
  });
  const selected = $derived(
    view.value?.accounts.find(({ account }) => account === chosen) ?? view.value?.accounts[0],
  );

  function narrow(side: "reporters" | "targets", label: string, accounts: string[]) {
    label = `${side === "targets" ? "Against" : "By"} ${label}`;
    if (steps.at(-1)?.label !== label) steps = [...steps, { label, to: { [side]: accounts } }];
    tab = "graph";
  }

  function reset(closed: boolean) {
    Object.assign(filter, { closed, local: null, name: "" });
    steps = [];
  }

  function showRing({ target, target_name, members }: Ring) {
    reset(true);
    narrow("reporters", `the ${members.length} who keep reporting ${target_name}`, members);
    chosen = target;
  }

  offer(() => [
    { title: "Filter by name", group: "Reports", keys: ["/"], run: () => search?.focus() },
    {
      title: "Leave the group",
      group: "Reports",
      keys: ["Escape"],
      disabled: steps.length === 0,
      run: () => (steps = steps.slice(0, -1)),
    },
  ]);
</script>

<Page title="Reports" subtitle={communityName(community)}>
  {#snippet actions()}
    {#if view.value?.ever}
      <Segmented
        label="View"
        bind:value={tab}
        options={[
          { value: "graph", label: "Graph" },
          { value: "accounts", label: "Accounts" },
          { value: "reporters", label: "Reporters" },
        ]}
      />
    {/if}
  {/snippet}
  <Loaded query={view}>
    {#snippet children(view)}
      {#if view.ever === 0}
        <Empty
          icon={Flag}
          title="Nobody has been reported here"
          text="When reports come in, this shows who reported whom and how near each account is to your rules."
        />
      {:else}
        {#each allRings ? view.rings : view.rings.slice(0, RINGS_SHOWN) as ring (ring.target)}
          <Callout tone="warn" icon={Repeat}>
            <strong>
              {ring.members.length} accounts keep reporting <bdi>{ring.target_name}</bdi>.
            </strong>
            Of their {ring.reports} reports, {ring.dismissed} were dismissed and none upheld.
            {#snippet actions()}<Button small onclick={() => showRing(ring)}>Show them</Button>{/snippet}
          </Callout>
        {/each}
        {#if !allRings && view.rings.length > RINGS_SHOWN}
          <div>
            <Button small onclick={() => (allRings = true)}>
              Show {count(view.rings.length - RINGS_SHOWN, "more group")}
            </Button>
          </div>
        {/if}

        <div class="row wrap">
          <Segmented
            label="Which reports"
            bind:value={filter.closed}
            options={[
              { value: false, label: "Open" },
              { value: true, label: "All" },
            ]}
          />
          <select aria-label="Reporters shown" bind:value={filter.local}>
            <option value={null}>From anyone</option>
            <option value={true}>From members</option>
            <option value={false}>From other servers</option>
          </select>
          <input
            type="search"
            placeholder="Filter by name"
            aria-label="Filter by name"
            bind:value={filter.name}
            bind:this={search}
          />
          {#each steps as { label }, at (at)}
            <Button small icon={X} title="Remove this filter" onclick={() => (steps = steps.slice(0, at))}>
              <bdi class="step truncate">{label}</bdi>
            </Button>
          {/each}
          <span class="total grow muted small" role="status">
            {count(view.reports, "report")} on {count(view.account_count, "account")}
          </span>
        </div>

        {#if view.reports === 0}
          <Empty
            icon={Flag}
            title={filter.name || filter.local !== null || steps.length
              ? "No report matches"
              : "No reports are open"}
          >
            <Button onclick={() => reset(true)}>Show all {count(view.ever, "report")}</Button>
          </Empty>
        {:else if tab === "reporters"}
          <Reporters
            reporters={view.reporters}
            onchoose={({ name, account }) => narrow("reporters", name, [account])}
          />
          {@render more(view.reporters.length, view.reporter_count)}
        {:else}
          <div class="split">
            <div class="stack">
              {#if tab === "graph"}
                <Graph
                  graph={view.graph}
                  spam={view.accounts
                    .filter(({ assessment }) => assessment?.outcome === "suspend")
                    .map(({ account }) => account)}
                  selected={selected?.account}
                  onselect={(account) => (chosen = account)}
                  onopen={(account) => openCase(community, account)}
                  onnarrow={(side, node) => narrow(side, node.label, node.accounts)}
                />
              {:else}
                <Accounts
                  accounts={view.accounts}
                  selected={selected?.account}
                  onselect={(account) => (chosen = account)}
                />
                {@render more(view.accounts.length, view.account_count)}
              {/if}
            </div>
            {#if selected}<div class="beside">
                <Evidence account={selected} onopen={() => openCase(community, selected.account)} />
              </div>{/if}
          </div>
        {/if}

        {#if view.timeline.length > 0}
          <div class="card">
            <TimeBars
              title="Reports over time, open and closed"
              series={[
                { name: "From members", tone: "accent" },
                { name: "From other servers", tone: "accent", fill: "hatched" },
              ]}
              bars={view.timeline.map(({ from, local, remote }) => ({ from, values: [local, remote] }))}
              daysEach={view.days_each}
            />
          </div>
        {/if}
      {/if}
    {/snippet}
  </Loaded>
</Page>

{#snippet more(shown: number, all: number)}
  {#if shown < all}<p class="muted small">
      These are the first {shown} of {number(all)}. Filter by name to find the others.
    </p>{/if}
{/snippet}

<style>
  .total {
    min-width: max-content;
    text-align: end;
  }

  .step {
    max-width: 260px;
  }

  .split {
    display: grid;
    gap: var(--space-4);
  }

  @media (min-width: 900px) {
    .split {
      grid-template-columns: minmax(0, 1fr) clamp(250px, 28%, 340px);
      align-items: start;
    }

    .beside {
      position: sticky;
      top: var(--space-3);
    }
  }
</style>
