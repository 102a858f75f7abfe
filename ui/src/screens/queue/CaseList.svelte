<script lang="ts">
  import type { CaseKind } from "$ui/bindings";
  import Button from "$ui/components/Button.svelte";
  import Loaded from "$ui/components/Loaded.svelte";
  import VirtualList from "$ui/components/VirtualList.svelte";
  import { offer } from "$ui/lib/commands.svelte";
  import { communities, communityName } from "$ui/lib/communities.svelte";
  import { count, number } from "$ui/lib/format";
  import { go } from "$ui/lib/navigation.svelte";
  import { preferences } from "$ui/lib/preferences.svelte";
  import { keyOf } from "$ui/lib/targets";
  import ListChecks from "@lucide/svelte/icons/list-checks";
  import Moon from "@lucide/svelte/icons/moon";
  import SlidersHorizontal from "@lucide/svelte/icons/sliders-horizontal";
  import Wrench from "@lucide/svelte/icons/wrench";
  import { untrack } from "svelte";
  import Arranging from "./Arranging.svelte";
  import CaseRow from "./CaseRow.svelte";
  import type { Queue } from "./queue.svelte";

  const { queue, community }: { queue: Queue; community: number | null } = $props();
  const FILTERS: Record<CaseKind | "all" | "snoozed", string> = {
    all: "All",
    posts: "Posts",
    reports: "Reports",
    appeals: "Appeals",
    sign_ups: "Sign-ups",
    stopped: "Stopped",
    snoozed: "Snoozed",
  };
  /** Sweep is offered from this many cases on. */
  const LONG = 20;
  const unreviewed = $derived(communities.overview?.unreviewed ?? 0);
  let list = $state<ReturnType<typeof VirtualList>>();
  let box: HTMLInputElement;
  let arranging = $state(false);

  const search = (text: string) => queue.filter(() => (queue.search = text));

  function setFilter(filter: keyof typeof FILTERS) {
    queue.filter(() => {
      queue.snoozed = filter === "snoozed";
      return preferences.change({ queue_kind: filter === "all" || filter === "snoozed" ? null : filter });
    });
  }

  function leaveSearch(event: KeyboardEvent) {
    if (event.isComposing || !["Escape", "Enter", "ArrowDown"].includes(event.key)) return;
    event.preventDefault();
    if (event.key === "Escape") search("");
    box.blur();
    list?.focus();
  }

  function click(event: MouseEvent, index: number, onTick: boolean) {
    const row = queue.rows[index];
    if (event.shiftKey) queue.selectThrough(index);
    else if (onTick || event.ctrlKey || event.metaKey || queue.selected.size) queue.toggle(row);
    queue.show(row);
  }

  $effect(() => {
    const { index } = queue;
    if (list && index >= 0) untrack(() => list?.reveal(index));
  });

  // Otherwise Enter and Space would press the sidebar's button again.
  $effect(() => {
    if (list && !document.activeElement?.matches("input, select, dialog *")) list.focus();
  });

  offer(() =>
    [
      { title: "Next case", keys: ["j", "ArrowDown"], repeats: true, run: () => queue.move(1) },
      { title: "Previous case", keys: ["k", "ArrowUp"], repeats: true, run: () => queue.move(-1) },
      { title: "Search", keys: ["/", "Ctrl+F"], run: () => (box.focus(), box.select()) },
      {
        title: "Sort and filter",
        keys: ["f"],
        disabled: !!queue.search,
        run: () => (arranging = !arranging),
      },
      { title: "Select or unselect", keys: ["x"], run: () => queue.toggle(queue.rows[queue.index]) },
      { title: "Select all", keys: ["Ctrl+A"], run: () => queue.selectAll() },
      {
        title: "Clear the selection or search",
        keys: ["Escape"],
        run: () => (queue.selected.size ? queue.selected.clear() : queue.search && search("")),
      },
    ].map((command) => ({ ...command, group: "Queue" })),
  );
</script>

<section class="list" aria-label="Queue">
  <div class="top">
    <div class="title row">
      <h1 class="truncate" dir="auto">{communityName(community)}</h1>
      <span class="total muted number">{queue.page.value ? number(queue.page.value.total) : ""}</span>
      {#if !queue.search && (queue.page.value?.total ?? 0) >= LONG}
        <Button
          small
          icon={ListChecks}
          title="Decide look-alike cases a screenful at a time (g s)"
          onclick={() => go("sweep")}
        >
          Sweep
        </Button>
      {/if}
      {#if community !== null}
        <Button kind="quiet" icon={Wrench} label="Community settings" onclick={() => go("community")} />
      {/if}
    </div>
    <div class="filters row">
      <input
        class="grow"
        aria-label="Search names and posts"
        placeholder="Search  /"
        dir="auto"
        spellcheck="false"
        bind:this={box}
        bind:value={() => queue.search, search}
        onkeydown={leaveSearch}
      />
      {#if !queue.search}
        <select
          aria-label="Filter"
          bind:value={() => (queue.snoozed ? "snoozed" : (queue.kind ?? "all")), setFilter}
        >
          {#each Object.entries(FILTERS) as [value, label] (value)}<option {value}>{label}</option>{/each}
        </select>
        <Button
          icon={SlidersHorizontal}
          label="Sort and filter"
          key="f"
          aria-expanded={arranging}
          onclick={() => (arranging = !arranging)}
        />
      {/if}
    </div>
    {#if !queue.search}
      <Arranging {queue} open={arranging} onclose={() => ((arranging = false), list?.focus())} />
    {/if}
  </div>
  {#if unreviewed}
    <button type="button" class="away row" onclick={() => go("activity", null)}>
      <Moon aria-hidden="true" /><span class="truncate">
        While you were away: {count(unreviewed, "action")}
      </span>
    </button>
  {/if}
  <Loaded query={queue.page}>
    {#snippet children({ rows, unindexed })}
      {#if unindexed}<p class="note muted small">{count(unindexed, "post")} cannot be searched yet.</p>{/if}
      {#if rows.length}
        <VirtualList
          bind:this={list}
          role="listbox"
          label="Cases"
          aria-activedescendant={queue.index < 0 ? undefined : `case-${queue.index}`}
          items={rows}
          key={keyOf}
          onend={() => queue.more()}
        >
          {#snippet children(row, index)}
            <CaseRow
              {row}
              {index}
              current={index === queue.index}
              ticked={queue.selected.has(keyOf(row))}
              tagged={community === null && communities.all.length > 1}
              onpick={(event, onTick) => click(event, index, onTick)}
            />
          {/snippet}
        </VirtualList>
      {/if}
    {/snippet}
  </Loaded>
</section>

<style>
  .list {
    display: flex;
    flex: none;
    flex-direction: column;
    width: clamp(290px, 29vw, 440px);
    border-right: 1px solid var(--line);
  }
  .top {
    padding: 0 var(--space-3) 10px;
    border-bottom: 1px solid var(--line);
  }
  .title {
    height: var(--bar);
  }
  h1 {
    font-size: 15px;
  }
  .total {
    flex: 1 0 auto;
  }
  .away,
  .note {
    padding: 6px var(--space-3);
    border-bottom: 1px solid var(--line);
  }
  .away {
    background: var(--warn-soft);
    font-weight: 500;
    outline-offset: -2px;
  }
  .list :global([role="listbox"]:focus-visible:has([aria-selected="true"])) {
    outline: none;
  }
  .list :global([role="listbox"]:focus-visible [aria-selected="true"]) {
    outline: 1px solid var(--accent);
    outline-offset: -1px;
  }
  @media (max-width: 700px) {
    .list {
      width: 30vw;
    }
    .top {
      padding: 0 6px 6px;
    }
    .title {
      height: 34px;
      gap: var(--space-1);
    }
    h1 {
      font-size: var(--text-m);
    }
    .filters {
      gap: var(--space-1);
    }
    .filters > :is(input, select) {
      flex: 1 1 0;
    }
  }
</style>
