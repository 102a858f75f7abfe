<!-- @component The servers of a wave or a list, to tick and limit in one decision. -->
<script lang="ts">
  import type { ServersPage } from "$ui/bindings";
  import Button from "$ui/components/Button.svelte";
  import Callout from "$ui/components/Callout.svelte";
  import Dialog from "$ui/components/Dialog.svelte";
  import { count, number } from "$ui/lib/format";
  import { onMount } from "svelte";
  import { Asking, exportServers, uncounted } from "./asking.svelte";
  import Counting from "./Counting.svelte";
  import LimitDialog, { USUAL } from "./LimitDialog.svelte";
  import NotPermitted from "./NotPermitted.svelte";
  import Table from "./Table.svelte";
  import { domainsOf, isOpen, Ticks } from "./ticks.svelte";

  const { title, page, onclose }: { title: string; page: ServersPage; onclose: () => void } = $props();
  const [ROWS, NOTES] = [100, 4];
  const [ticks, asking] = [new Ticks(), new Asking()];
  let most = $state(ROWS);
  let deciding = $state.raw<string[]>();

  const { community, rows, notes } = $derived(page);
  const permitted = $derived(page.limits !== "not_permitted");
  const ticked = $derived(ticks.among(rows));
  const fresh = $derived(rows.filter((row) => isOpen(row) && !row.block));
  const covered = $derived(rows.filter(({ block }) => block).length);
  const followed = $derived(fresh.filter(({ follows }) => follows).length);
  const unknown = $derived(uncounted(fresh).filter((row) => !row.follows && !ticks.has(row)));

  function submit() {
    if (permitted) deciding = domainsOf(ticked);
    else void exportServers(community, ticked);
  }

  onMount(() => void asking.about(community, rows.filter(isOpen)));
</script>

{#if deciding}
  <LimitDialog
    {community}
    domains={deciding}
    intent={USUAL}
    ondone={onclose}
    onclose={() => (deciding = undefined)}
  />
{:else}
  <Dialog {title} size="large" {onclose} onsubmit={submit}>
    {#if !permitted}<NotPermitted />{/if}
    {#if notes.length}
      <Callout tone="warn">
        {#each notes.slice(0, NOTES) as note, index (index)}<p>{note}</p>{/each}
        {#if notes.length > NOTES}
          <details>
            <summary>{count(notes.length - NOTES, "more note")}</summary>
            {#each notes.slice(NOTES) as note, index (index)}<p>{note}</p>{/each}
          </details>
        {/if}
      </Callout>
    {/if}
    <div class="row wrap">
      <p class="tally">
        {#if permitted}<strong>
            {number(fresh.length)} new{covered ? `, ${number(covered)} already covered` : ""}.
          </strong>{/if}
        {#if followed}Members follow people on {number(followed)}, which {followed === 1 ? "starts" : "start"} unticked.{/if}
      </p>
      <Counting {community} {rows} {asking} readAt={page.blocks_read_at} />
      {#if unknown.length && !asking.busy}
        <Button small onclick={() => ticks.set(unknown, true)}>
          Tick {number(unknown.length)} uncounted too
        </Button>
      {/if}
    </div>
    <Table rows={rows.slice(0, most)} {ticks} />
    {#if rows.length > most}
      <div>
        <Button small onclick={() => (most += 5 * ROWS)}>
          Show more of the other {number(rows.length - most)}
        </Button>
      </div>
    {/if}
    <p class="muted small">{page.about}</p>
    {#snippet footer()}
      <span class="grow muted">{number(ticked.length)} of {count(rows.length, "server")} ticked</span>
      <Button onclick={onclose}>Cancel</Button>
      <Button type="submit" kind="primary" key="Enter" disabled={!ticked.length}>
        {permitted ? "Limit" : "Export"}
        {ticked.length ? count(ticked.length, "server") : "servers"}…
      </Button>
    {/snippet}
  </Dialog>
{/if}

<style>
  .tally {
    flex: 1 1 280px;
  }
</style>
