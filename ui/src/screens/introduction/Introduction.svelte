<!-- @component The first page of a new community: what to expect there, and the next step. -->
<script lang="ts">
  import Button from "$ui/components/Button.svelte";
  import Page from "$ui/components/Page.svelte";
  import { offer } from "$ui/lib/commands.svelte";
  import { communities, communityName } from "$ui/lib/communities.svelte";
  import { count } from "$ui/lib/format";
  import { go } from "$ui/lib/navigation.svelte";
  import Promises from "./Promises.svelte";

  const { community }: { community: number } = $props();
  /** From this many, one case at a time is slow going. */
  const MANY = 30;
  const view = $derived(communities.find(community));
  const cases = $derived(view?.open_cases ?? 0);
  const queue = () => go("queue");

  offer(() => [{ title: "Go to the queue", group: "Next step", keys: ["Enter"], run: queue }]);
</script>

<Page title="What Anteroom does here" subtitle={communityName(community)} narrow>
  <Promises {community} />
  <section class="card stack" aria-label="Next step">
    <div role="status">
      {#if cases}
        <h2>{count(cases, "person is", "people are")} waiting for you</h2>
        <p class="muted">
          The most urgent come first.
          {#if cases >= MANY}With this many, Sweep is quicker: it takes a screenful at a time.{/if}
        </p>
      {:else if view?.sync && !view.sync.synced_at}
        <h2>Nothing has been read yet</h2>
        <p class="muted">Whoever needs you will appear in the queue once the first sync is done.</p>
      {:else}
        <h2>Nobody is waiting for you</h2>
        <p class="muted">Meanwhile, Thresholds shows which past posts your settings would have stopped.</p>
      {/if}
    </div>
    <div class="row wrap">
      <Button kind="primary" key="Enter" onclick={queue}>Go to the queue</Button>
      {#if cases >= MANY}<Button onclick={() => go("sweep")}>Sweep them</Button>{/if}
      <Button onclick={() => go("thresholds", community)}>Try the thresholds</Button>
    </div>
  </section>
  <p class="muted small">You can read this again in Community settings, under Overview.</p>
</Page>
