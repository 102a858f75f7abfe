<script lang="ts">
  import Button from "$ui/components/Button.svelte";
  import Empty from "$ui/components/Empty.svelte";
  import Loaded from "$ui/components/Loaded.svelte";
  import Page from "$ui/components/Page.svelte";
  import Segmented from "$ui/components/Segmented.svelte";
  import VirtualList from "$ui/components/VirtualList.svelte";
  import { call } from "$ui/lib/backend";
  import { offer } from "$ui/lib/commands.svelte";
  import { communityName } from "$ui/lib/communities.svelte";
  import { count } from "$ui/lib/format";
  import { place } from "$ui/lib/navigation.svelte";
  import { query } from "$ui/lib/query.svelte";
  import { attempt } from "$ui/lib/toasts.svelte";
  import type { WaveId, WaveRow, WaveState } from "$ui/bindings";
  import Ripples from "@lucide/svelte/icons/waves-horizontal";
  import ListedWave from "./ListedWave.svelte";
  import Wave from "./Wave.svelte";

  const PAGE = 40;
  const SHELVES = [
    { value: "open", label: "Open" },
    { value: "cleared", label: "Cleared" },
    { value: "dismissed", label: "Dismissed" },
  ] as const;
  const NONE: Record<string, [string, string]> = {
    open: [
      "No open waves",
      "When three or more accounts post nearly the same text or image, or link the same rare site, they are gathered here for one decision.",
    ],
    cleared: ["No cleared waves", "A wave moves here once none of its accounts waits for a decision."],
    dismissed: [
      "No dismissed waves",
      "A wave that you mark as not spam is kept here, and never comes back by itself.",
    ],
  };

  const { community }: { community: number | null } = $props();
  let shelf = $state<WaveState>("open");
  let limit = $state(PAGE);
  // The chosen wave stays on screen when it leaves the list, so that a second key press never lands on another.
  let chosen = $state<WaveId>();
  let list = $state<VirtualList<WaveRow>>();

  const page = query(() => call("waves", { community, state: shelf, limit }));
  const rows = $derived(page.value?.state === shelf ? page.value.waves : []);
  const at = $derived(rows.findIndex((row) => row.id === chosen));

  $effect(() => {
    const id = place.wave;
    if (id === null) return;
    [chosen, place.wave] = [id, null];
    void attempt(async () => {
      const wave = await call("wave", { id });
      if (wave && chosen === id) shelf = wave.state;
    });
  });

  $effect(() => {
    chosen ??= rows[0]?.id;
  });

  // Waves that arrive above it must not push the chosen one out of sight.
  $effect(() => {
    if (at >= 0) list?.reveal(at);
  });

  function move(by: number) {
    const next = at < 0 ? 0 : Math.min(Math.max(at + by, 0), rows.length - 1);
    chosen = rows[next]?.id;
  }

  function show(state: WaveState) {
    [shelf, limit, chosen] = [state, PAGE, undefined];
  }

  function more() {
    if (rows.length === limit) limit += PAGE;
  }

  offer(() => [
    { title: "Next wave", group: "Waves", keys: ["j"], repeats: true, run: () => move(1) },
    { title: "Previous wave", group: "Waves", keys: ["k"], repeats: true, run: () => move(-1) },
  ]);
</script>

<Page title="Waves" subtitle={community === null ? "All communities" : communityName(community)} fill>
  {#snippet actions()}
    {#if page.value?.backlog}
      <span class="muted small" role="status">Still comparing {count(page.value.backlog, "post")}</span>
    {/if}
    <Segmented label="Which waves" options={SHELVES} value={shelf} onchange={show} />
  {/snippet}
  <Loaded query={page}>
    {#if chosen === undefined}
      {@const [title, text] = NONE[shelf] ?? ["", ""]}
      <Empty icon={Ripples} {title} {text} />
    {:else}
      <div class="panes">
        <div class="list">
          {#if rows.length}
            <VirtualList bind:this={list} label="Waves found" items={rows} key={(row) => row.id} onend={more}>
              {#snippet children(row)}
                <ListedWave {row} current={row.id === chosen} onclick={() => (chosen = row.id)} />
              {/snippet}
            </VirtualList>
          {:else}
            <Empty icon={Ripples} title={NONE[shelf]?.[0] ?? ""} />
          {/if}
        </div>
        {#key chosen}
          <Wave id={chosen} onmerged={(id) => (chosen = id)}>
            {#snippet next()}
              {#if at < 0 && rows.length}<Button key="j" onclick={() => move(1)}>Next wave</Button>{/if}
            {/snippet}
          </Wave>
        {/key}
      </div>
    {/if}
  </Loaded>
</Page>

<style>
  .panes {
    display: flex;
    flex: 1;
    min-width: 0;
  }
  .list {
    display: flex;
    flex: 0 0 clamp(210px, 24%, 320px);
    border-inline-end: 1px solid var(--line);
  }
  @media (max-width: 800px) {
    .panes {
      flex-direction: column;
      overflow-y: auto;
    }
    .list {
      flex-basis: 130px;
      border-bottom: 1px solid var(--line);
    }
  }
</style>
