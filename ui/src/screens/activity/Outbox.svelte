<script lang="ts">
  import CommunityTag from "$ui/components/CommunityTag.svelte";
  import Group from "$ui/components/Group.svelte";
  import Loaded from "$ui/components/Loaded.svelte";
  import When from "$ui/components/When.svelte";
  import Steps from "$ui/decisions/Steps.svelte";
  import Stopped from "$ui/decisions/Stopped.svelte";
  import { call } from "$ui/lib/backend";
  import { communities } from "$ui/lib/communities.svelte";
  import { openCase } from "$ui/lib/navigation.svelte";
  import { query } from "$ui/lib/query.svelte";

  const { community }: { community: number | null } = $props();
  const outbox = query(() => call("outbox"));
  const groups = $derived(
    communities.all
      .filter(({ id }) => (community ?? id) === id)
      .map(({ id, sync }) => ({
        id,
        sync,
        steps: outbox.value?.filter((step) => step.community === id) ?? [],
      }))
      .filter(({ steps }) => steps.length),
  );
</script>

<Group title="Outbox" hint="Decisions on their way to a server. They are kept while you are offline.">
  <Loaded query={outbox}>
    {#each groups as { id, sync, steps } (id)}
      {@const moving = steps.filter(({ delivery }) => !delivery?.resolutions.length)}
      <p class="row wrap">
        <CommunityTag {id} />
        {#if sync?.problem && sync.retry_at}<span class="muted small">
            Next try <When time={sync.retry_at} />
          </span>{/if}
      </p>
      {#each steps as { summary, delivery, account } (delivery?.id)}
        {#if delivery?.resolutions.length}<Stopped
            {summary}
            {delivery}
            onshow={account ? () => openCase(id, account) : undefined}
          />{/if}
      {/each}
      {#if moving.length}<Steps steps={moving} brief />{/if}
    {:else}
      <p class="muted">Nothing is waiting to be sent.</p>
    {/each}
  </Loaded>
</Group>
