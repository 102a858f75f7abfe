<!-- @component One entry of the journal. With `onconfirm` its reasons are in view, to be judged. -->
<script lang="ts">
  import type { JournalEntry } from "$ui/bindings";
  import Badge from "$ui/components/Badge.svelte";
  import Button from "$ui/components/Button.svelte";
  import CommunityTag from "$ui/components/CommunityTag.svelte";
  import When from "$ui/components/When.svelte";
  import { undo } from "$ui/decisions/decide.svelte";
  import Steps from "$ui/decisions/Steps.svelte";
  import { count } from "$ui/lib/format";
  import { openCase } from "$ui/lib/navigation.svelte";
  import { keyOf } from "$ui/lib/targets";
  import ChevronDown from "@lucide/svelte/icons/chevron-down";
  import ChevronRight from "@lucide/svelte/icons/chevron-right";

  const { entry, onconfirm }: { entry: JournalEntry; onconfirm?: () => unknown } = $props();
  const SHOWN = 10;
  let open = $state(false);
  const Chevron = $derived(open ? ChevronDown : ChevronRight);
  const places = $derived([...new Set(entry.subjects.map(({ target }) => target.community))]);
  const people = $derived(entry.subjects.filter(({ target }) => target.account));
  const has = (...states: string[]) =>
    entry.steps.some(({ delivery }) => delivery && states.includes(delivery.state));
</script>

<li class="decision">
  <div class="row wrap">
    <button type="button" class="head row" aria-expanded={open} onclick={() => (open = !open)}>
      <Chevron aria-hidden="true" />
      <span class="grow">
        <span class="summary" class:muted={entry.undone_by !== null}>{entry.summary}</span>
        <span class="facts row wrap muted small">
          <span>{entry.automatic ? "Autopilot" : "You"}, <When time={entry.at} /></span>
          {#each places as id (id)}<CommunityTag {id} />{/each}
          {#if entry.can_undo && entry.days_left_to_undo !== null}<span>
              {count(entry.days_left_to_undo, "day")} left to undo
            </span>{/if}
        </span>
      </span>
    </button>
    {#if has("conflict", "failed")}
      <Badge tone="danger">Needs you</Badge>
    {:else if has("waiting", "sending", "unsure")}
      <Badge>Not sent yet</Badge>
    {/if}
    {#if entry.undone_by !== null}<Badge>Undone</Badge>{:else if entry.confirmed}<Badge tone="good">
        Confirmed
      </Badge>{/if}
    {#if onconfirm}<Button small onclick={onconfirm}>Confirm</Button>{/if}
    {#if entry.can_undo}<Button small title="Undo: {entry.summary}" onclick={() => undo(entry.decision)}>
        Undo
      </Button>{/if}
  </div>
  {#if open || onconfirm}
    <div class="details stack">
      {#each people.slice(0, SHOWN) as { target, name, why, excerpt } (keyOf(target))}
        <div>
          <button type="button" class="link" onclick={() => openCase(target.community, target.account)}>
            <bdi>{name}</bdi>
          </button>{why ? `: ${why}` : ""}
          {#if excerpt}<p class="muted truncate" dir="auto">“{excerpt}”</p>{/if}
        </div>
      {/each}
      {#if people.length > SHOWN}<p class="muted">And {count(people.length - SHOWN, "more account")}.</p>{/if}
      {#if open && entry.steps.length}<Steps steps={entry.steps} undoing={entry.undoes !== null} />{/if}
    </div>
  {/if}
</li>

<style>
  li {
    padding: 6px 0;
    border-top: 1px solid var(--line);
    overflow-wrap: anywhere;
  }
  .head {
    flex: 1 1 240px;
    border-radius: var(--radius);
  }
  .summary {
    font-weight: 500;
  }
  .facts {
    gap: 0 var(--space-3);
  }
  .details {
    gap: var(--space-2);
    padding: 6px 0 var(--space-1) var(--space-5);
  }
</style>
