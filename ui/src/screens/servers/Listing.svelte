<!-- @component One community's neighbours: the limits that are due, the figures, and what can be done. -->
<script lang="ts">
  import type { LimitIntent, ServerRow, ServersShown } from "$ui/bindings";
  import Button from "$ui/components/Button.svelte";
  import Empty from "$ui/components/Empty.svelte";
  import Loaded from "$ui/components/Loaded.svelte";
  import Page from "$ui/components/Page.svelte";
  import Segmented from "$ui/components/Segmented.svelte";
  import { call, pickFile } from "$ui/lib/backend";
  import { offer } from "$ui/lib/commands.svelte";
  import { communityName } from "$ui/lib/communities.svelte";
  import { number } from "$ui/lib/format";
  import { go } from "$ui/lib/navigation.svelte";
  import { query } from "$ui/lib/query.svelte";
  import { attempt } from "$ui/lib/toasts.svelte";
  import Download from "@lucide/svelte/icons/download";
  import FileUp from "@lucide/svelte/icons/file-up";
  import Server from "@lucide/svelte/icons/server";
  import { untrack } from "svelte";
  import { Asking, exportServers } from "./asking.svelte";
  import Counting from "./Counting.svelte";
  import Due from "./Due.svelte";
  import LimitDialog, { LIFT, USUAL } from "./LimitDialog.svelte";
  import ListDialog from "./ListDialog.svelte";
  import NotPermitted from "./NotPermitted.svelte";
  import Table from "./Table.svelte";
  import { domainsOf, isLiftable, Ticks } from "./ticks.svelte";

  interface Props {
    community: number;
    /** The other communities that can limit servers. */
    others: number[];
    onswitch?: (community: number) => void;
  }

  const { community, others, onswitch }: Props = $props();
  const ROWS = 100;
  const tabs = [
    { value: "met", label: "Sources" },
    { value: "blocked", label: "Blocked" },
  ] as const;
  let shown = $state<ServersShown>("met");
  let search = $state("");
  let limit = $state(ROWS);
  let field = $state<HTMLInputElement>();
  let table = $state<Table>();
  let list = $state<string | null>();
  let deciding = $state.raw<{ domains: string[]; intent: LimitIntent }>();

  const page = query(() => call("servers", { community, query: { shown, search, limit } }));
  const [ticks, asking] = [new Ticks(), new Asking()];
  const rows = $derived(page.value?.rows ?? []);
  const limits = $derived(page.value?.limits ?? "impossible");
  const permitted = $derived(limits === "possible" || limits === "needs_sign_in");
  const ticked = $derived(ticks.among(rows));
  const liftable = $derived(ticked.filter(isLiftable));

  const decide = (rows: ServerRow[], intent: LimitIntent) =>
    (deciding = { domains: domainsOf(rows), intent });
  const openList = () => attempt(async () => (list = await pickFile("Open a list of servers")));
  const save = () => exportServers(community, ticked);

  $effect(() => {
    if (limits === "impossible") return;
    const sources = untrack(() => rows.filter(({ reports, spam }) => reports + spam > 0));
    untrack(() => asking.about(community, sources));
  });

  const group = "Servers";
  offer(() => [
    { title: "Find a server", group, keys: ["/"], run: () => field?.focus() },
    ...(limits === "impossible"
      ? []
      : [
          { title: "Next server", group, keys: ["j"], repeats: true, run: () => table?.move(1) },
          { title: "Previous server", group, keys: ["k"], repeats: true, run: () => table?.move(-1) },
          { title: "Tick or untick the server", group, keys: ["x"], run: () => table?.toggle() },
          {
            title: "Limit the ticked servers",
            group,
            keys: ["l"],
            disabled: !permitted || !ticked.length,
            run: () => decide(ticked, USUAL),
          },
          { title: "Open a list of servers", group, run: openList },
          { title: "Export servers", group, run: save },
        ]),
  ]);
</script>

<Page title="Servers" subtitle={communityName(community)} fill>
  {#snippet actions()}
    {#each onswitch ? others : [] as id (id)}
      <Button kind="quiet" onclick={() => onswitch?.(id)}>Show {communityName(id)}</Button>
    {/each}
    {#if limits !== "impossible"}
      <Button icon={FileUp} onclick={openList}>Open a list…</Button>
      <Button icon={Download} onclick={save}>
        Export{ticked.length ? ` ${number(ticked.length)}` : ""}…
      </Button>
    {/if}
  {/snippet}
  <div class="listing">
    <Loaded query={page}>
      {#snippet children({ about, not_shown, blocks_read_at })}
        {#if limits === "impossible" && !rows.length && !search}
          <Empty
            icon={Server}
            title="Nobody here is from another server"
            text="On a federated server, this shows where accounts, reports and spam come from."
          >
            {#each others as id (id)}
              <Button onclick={() => go("servers", id)}>Show {communityName(id)}</Button>
            {/each}
          </Empty>
        {:else}
          <!-- svelte-ignore a11y_no_noninteractive_tabindex (it scrolls, so the keyboard must reach it) -->
          <section class="scroll stack" tabindex="0" aria-label="Servers">
            {#if limits === "not_permitted"}<NotPermitted />{/if}
            {#if permitted}<Due {community} ondecide={decide} />{/if}
            <div class="card stack">
              <div class="row wrap">
                {#if permitted}<Segmented label="Show" options={tabs} bind:value={shown} />{/if}
                <input
                  type="search"
                  aria-label="Find a server"
                  placeholder={permitted ? "Find a server, or type one to limit" : "Find a server"}
                  spellcheck="false"
                  bind:this={field}
                  bind:value={search}
                />
                <span class="grow"></span>
                {#if limits !== "impossible"}<Counting
                    {community}
                    {rows}
                    {asking}
                    readAt={blocks_read_at}
                  />{/if}
              </div>
              {#if rows.length}
                <Table bind:this={table} {rows} ticks={limits === "impossible" ? undefined : ticks} />
              {:else}
                <p class="none muted">
                  {#if search}No server has that in its name.
                  {:else if shown === "blocked"}No server is known to be blocked.
                  {:else}No account from another server has been reported yet.{/if}
                </p>
              {/if}
              {#if not_shown}
                <div>
                  <Button small onclick={() => (limit += ROWS)}>
                    Show more of the other {number(not_shown)}
                  </Button>
                </div>
              {/if}
              <p class="about muted small">
                The figures cover the accounts that Anteroom has seen.
                {#if limits === "impossible"}
                  A whole server cannot be limited from this community.
                {:else}
                  {about} Anteroom never suspends a server, because that deletes its posts and follows at once.
                  {#if rows.some(({ page }) => page)}For that, open its admin page at the end of its row.{/if}
                {/if}
              </p>
            </div>
          </section>
          {#if permitted}
            <div class="decision row wrap">
              <Button kind="primary" key="l" disabled={!ticked.length} onclick={() => decide(ticked, USUAL)}>
                {ticked.length && liftable.length === ticked.length ? "Extend" : "Limit"}{ticked.length
                  ? ` ${number(ticked.length)}`
                  : ""}…
              </Button>
              {#if liftable.length}
                <Button onclick={() => decide(liftable, LIFT)}>Lift {number(liftable.length)}…</Button>
              {/if}
              {#if ticked.length}
                <Button kind="quiet" onclick={() => ticks.clear()}>Untick all</Button>
              {:else}
                <span class="muted small">Tick servers to limit them for a time.</span>
              {/if}
            </div>
          {/if}
        {/if}
      {/snippet}
    </Loaded>
  </div>
</Page>

{#if list}<ListDialog {community} path={list} onclose={() => (list = null)} />{/if}
{#if deciding}
  <LimitDialog
    {community}
    {...deciding}
    ondone={() => ticks.clear()}
    onclose={() => (deciding = undefined)}
  />
{/if}

<style>
  .listing {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-width: 0;
  }
  .scroll {
    position: relative;
    flex: 1;
    gap: var(--space-4);
    padding: var(--space-4);
    overflow: auto;
    outline-offset: -2px;
    background: var(--surface-sunken);
  }
  input {
    flex: 0 1 270px;
  }
  .none {
    padding: var(--space-5);
    text-align: center;
  }
  .about {
    max-width: 110ch;
  }
  .decision {
    flex: none;
    min-height: var(--bar);
    padding: 6px var(--space-4);
    border-top: 1px solid var(--line);
  }
</style>
