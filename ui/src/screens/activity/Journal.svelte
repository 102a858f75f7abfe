<script lang="ts">
  import Button from "$ui/components/Button.svelte";
  import Group from "$ui/components/Group.svelte";
  import Loaded from "$ui/components/Loaded.svelte";
  import { call } from "$ui/lib/backend";
  import { query } from "$ui/lib/query.svelte";
  import Decision from "./Decision.svelte";

  const { community }: { community: number | null } = $props();
  const PAGE = 40;
  /** Where each page turned so far ended. */
  const turned = $state<number[]>([]);
  const journal = query(() =>
    call("journal", {
      filter: {
        decision: null,
        community,
        unreviewed: false,
        before: turned.at(-1) ?? null,
        limit: PAGE + 1,
      },
    }),
  );
</script>

<Group title="Journal">
  <Loaded query={journal}>
    {#snippet children(entries)}
      {@const last = entries.length > PAGE ? entries[PAGE - 1] : undefined}
      {#if last || turned.length}
        <div class="pages row">
          <Button small disabled={!turned.length} onclick={() => turned.pop()}>Newer</Button>
          <Button small disabled={!last} onclick={() => last && turned.push(last.decision)}>Older</Button>
        </div>
      {/if}
      {#if entries.length}
        <ul class="plain">
          {#each entries.slice(0, PAGE) as entry (entry.decision)}<Decision {entry} />{/each}
        </ul>
      {:else}
        <p class="muted">
          No decisions yet. Each one is kept here with its reason, and can be undone from here.
        </p>
      {/if}
    {/snippet}
  </Loaded>
</Group>

<style>
  .pages {
    align-self: flex-end;
    margin-top: -34px;
  }
</style>
