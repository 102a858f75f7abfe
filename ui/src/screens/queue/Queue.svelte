<script lang="ts">
  import Button from "$ui/components/Button.svelte";
  import Empty from "$ui/components/Empty.svelte";
  import Loaded from "$ui/components/Loaded.svelte";
  import { offer } from "$ui/lib/commands.svelte";
  import { communities } from "$ui/lib/communities.svelte";
  import { count } from "$ui/lib/format";
  import { go, place } from "$ui/lib/navigation.svelte";
  import { keyOf } from "$ui/lib/targets";
  import CheckCheck from "@lucide/svelte/icons/check-check";
  import SearchX from "@lucide/svelte/icons/search-x";
  import { untrack } from "svelte";
  import { filters } from "./arrangement";
  import Bulk from "./Bulk.svelte";
  import Case from "./Case.svelte";
  import CaseList from "./CaseList.svelte";
  import { Queue, subjectOf } from "./queue.svelte";
  import { choiceFor, TRIAGE } from "./triage";

  const { community }: { community: number | null } = $props();
  const queue = new Queue(untrack(() => community));
  const many = $derived(queue.selected.size > 0);
  const choices = $derived(queue.view?.choices ?? []);
  const filtered = $derived(
    queue.search !== "" || queue.kind !== null || queue.snoozed || filters(queue.arrangement),
  );
  const snoozed = $derived(communities.overview?.snoozed ?? 0);
  const neverSynced = $derived(
    communities.all.some(({ id, sync }) => (community ?? id) === id && sync && !sync.synced_at),
  );

  // The launch benchmark stops its clock here.
  $effect(() => {
    if (queue.view && !performance.getEntriesByName("queue-ready").length)
      requestAnimationFrame(() => setTimeout(() => performance.mark("queue-ready")));
  });

  const decisions = (previewed: boolean) =>
    TRIAGE.map(({ key, title, bulk }) => ({
      title: previewed ? `Preview: ${title}` : title,
      group: previewed ? "Look first" : "Decide",
      keys: [previewed ? key.toUpperCase() : key],
      disabled: many ? !bulk : !choiceFor(key, choices),
      run: () =>
        many && bulk ? queue.chooseForSelected(bulk) : queue.choose(choiceFor(key, choices), { previewed }),
    }));

  offer(() => [
    ...decisions(false),
    {
      title: "Snooze for a day, or bring back",
      group: "Decide",
      keys: ["z"],
      run: () => queue.snooze(queue.snoozed ? null : 24),
    },
    {
      title: "Preview the decisions",
      group: "Look first",
      keys: ["p"],
      disabled: many,
      run: () =>
        queue.choose(
          choices.find(({ main }) => main),
          { previewed: true },
        ),
    },
    ...decisions(true),
  ]);
</script>

<div class="panes">
  <CaseList {queue} {community} />
  <section class="detail" aria-label="Case">
    {#if many}<Bulk {queue} />{/if}
    {#if place.account}
      <Loaded query={queue.opened}>
        {#snippet children(last)}
          <!-- The last case stays up, out of reach, for the moment that the next one takes. -->
          {@const view = queue.view ?? last}
          {#if view}{#key keyOf(subjectOf(view))}<Case {queue} {view} stale={!queue.view} />{/key}{/if}
        {/snippet}
      </Loaded>
    {:else if queue.page.value && !queue.rows.length}
      {#if filtered}
        <Empty
          icon={SearchX}
          tone="neutral"
          title="Nothing matches"
          text="Try other words, another filter or all communities."
        />
      {:else if neverSynced}
        <Empty
          icon={SearchX}
          tone="neutral"
          title="Waiting for the first sync"
          text="Cases appear here as they arrive."
        />
      {:else}
        <Empty
          icon={CheckCheck}
          tone="good"
          title="The queue is clear"
          text="Nobody is waiting for you. {snoozed ? `${count(snoozed, 'case')} snoozed.` : ''}"
        >
          <Button onclick={() => go("activity")}>See what was done</Button>
        </Empty>
      {/if}
    {/if}
  </section>
</div>

<style>
  .panes {
    display: flex;
    flex: 1;
    min-height: 0;
  }
  .detail {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-width: 0;
    container-type: inline-size;
  }
</style>
