<script lang="ts">
  import Page from "$ui/components/Page.svelte";
  import { communityName } from "$ui/lib/communities.svelte";
  import Away from "./Away.svelte";
  import Journal from "./Journal.svelte";
  import Outbox from "./Outbox.svelte";

  const { community }: { community: number | null } = $props();
</script>

<Page title="Activity" subtitle={communityName(community)} narrow>
  <Away {community} />
  <Outbox {community} />
  <Journal {community} />
</Page>
