<!-- @component One thread as its readers see it, before a decision and after. -->
<script lang="ts">
  import type { EntryView, ThreadChange } from "$ui/bindings";
  import { call } from "$ui/lib/backend";
  import { query } from "$ui/lib/query.svelte";
  import Entry from "$ui/threads/Entry.svelte";
  import Minus from "@lucide/svelte/icons/minus";

  const { change }: { change: ThreadChange } = $props();
  const { before, after } = $derived(change);
  const sides = $derived([
    { name: "Before", thread: before, other: after },
    { name: "After", thread: after, other: before },
  ]);
  const differs = (entry: EntryView, others: EntryView[]) =>
    others.find(({ id }) => id === entry.id)?.kind !== entry.kind;
  // The case has the surroundings. Here they would push what changes out of sight.
  const changing = $derived(
    sides.flatMap(({ thread, other }) => thread.entries.filter((entry) => differs(entry, other.entries))),
  );
  const community = $derived(before.community);
  const held = query(() => call("held_shown_as", { community }), { live: false });
</script>

<section class="stack tight">
  <h4 class="truncate" dir="auto">{after.title ?? before.title ?? "Thread"}</h4>
  <div class="sides">
    {#each sides as { name, thread } (name)}
      <div class="side" data-side={name}>
        <p class="eyebrow">{name}</p>
        {#each thread.entries.filter( ({ id }) => changing.some((entry) => entry.id === id) ) as entry (entry.id)}
          {#if entry.kind === "placeholder" && held.value}
            <p class="row muted"><Minus aria-hidden="true" />{held.value}</p>
          {:else}
            <Entry entry={{ ...entry, depth: 0 }} {community} marked />
          {/if}
        {:else}
          <p class="muted">Readers no longer see its words.</p>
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
