<script lang="ts">
  import Empty from "$ui/components/Empty.svelte";
  import Loaded from "$ui/components/Loaded.svelte";
  import Page from "$ui/components/Page.svelte";
  import { call } from "$ui/lib/backend";
  import { query } from "$ui/lib/query.svelte";
  import Server from "@lucide/svelte/icons/server";
  import Listing from "./Listing.svelte";

  const { community }: { community: number | null } = $props();
  const able = query(() => call("server_communities"));
  let picked = $state<number>();
  const shown = $derived(community ?? able.value?.find((id) => id === picked) ?? able.value?.[0]);
</script>

{#if shown !== undefined}
  {#key shown}
    <Listing
      community={shown}
      others={(able.value ?? []).filter((id) => id !== shown)}
      onswitch={community === null ? (id) => (picked = id) : undefined}
    />
  {/key}
{:else}
  <Page title="Servers">
    <Loaded query={able}>
      <Empty
        icon={Server}
        title="None of your communities can limit a server"
        text="That takes Mastodon. Choose a community in the sidebar to see which servers its accounts come from."
      />
    </Loaded>
  </Page>
{/if}
