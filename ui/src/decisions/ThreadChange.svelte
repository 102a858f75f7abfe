<!-- @component One thread as its readers see it, before a decision and after. -->
<script lang="ts">
  import type { EntryView, ThreadChange } from "$ui/bindings";
  import Entry from "$ui/threads/Entry.svelte";

  const { change }: { change: ThreadChange } = $props();
  const { before, after } = $derived(change);
  const sides = $derived([
    { name: "Before", thread: before, other: after },
    { name: "After", thread: after, other: before },
  ]);
  const differs = (entry: EntryView, others: EntryView[]) =>
    others.find(({ id }) => id === entry.id)?.kind !== entry.kind;
</script>

<section class="stack tight">
  <h4 class="truncate" dir="auto">{after.title ?? before.title ?? "Thread"}</h4>
  <div class="sides">
    {#each sides as { name, thread, other } (name)}
      <div class="side" data-side={name}>
        <p class="eyebrow">{name}</p>
        {#each thread.entries as entry (entry.id)}
          {@const changed = differs(entry, other.entries)}
          <Entry {entry} community={thread.community} marked={changed} context={!changed} />
        {:else}
          <p class="muted">Nothing is left to see.</p>
        {/each}
      </div>
    {/each}
  </div>
</section>

<style>
  .sides {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(260px, 1fr));
    gap: var(--space-2);
  }
  .side {
    min-width: 0;
    padding: var(--space-2);
    border: 1px solid var(--line);
    border-radius: var(--radius);
  }
  p {
    padding: 0 var(--space-2) var(--space-1);
  }
</style>
