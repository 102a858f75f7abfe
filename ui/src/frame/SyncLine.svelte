<!-- @component When a community last synced, and what waits to be sent to it. -->
<script lang="ts">
  import type { CommunityView } from "$ui/bindings";
  import When from "$ui/components/When.svelte";
  import { PROBLEMS } from "./sync";

  const { community }: { community: CommunityView } = $props();
  const { sync, waiting, stopped, practice, set_aside } = $derived(community);
</script>

<span class="line small muted">
  {#if sync?.problem}<strong>{PROBLEMS[sync.problem.kind]}</strong>{/if}
  <span>
    {#if !sync}
      {practice ? "Practice, invented" : "From a file"}
    {:else if sync.synced_at}
      Synced <When time={sync.synced_at} />
    {:else}
      {sync.syncing ? "First sync…" : "Not synced yet"}
    {/if}
  </span>
  {#if waiting && sync}<span>{waiting} to send</span>{/if}
  {#if stopped}<strong title="See the outbox, in Activity">{stopped} not sent</strong>{/if}
  {#if set_aside}<strong title="See Community settings, Connection">{set_aside} set aside</strong>{/if}
</span>

<style>
  .line {
    display: flex;
    flex-wrap: wrap;
    gap: 0 var(--space-2);
    font-size: 11px;
    font-weight: 400;
    line-height: 15px;
  }
  strong {
    color: var(--warn);
  }
</style>
