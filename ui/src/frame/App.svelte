<script lang="ts">
  import Button from "$ui/components/Button.svelte";
  import Empty from "$ui/components/Empty.svelte";
  import Loading from "$ui/components/Loading.svelte";
  import Toasts from "$ui/components/Toasts.svelte";
  import { call, onEvent, restart } from "$ui/lib/backend";
  import { handleKey } from "$ui/lib/commands.svelte";
  import { communities } from "$ui/lib/communities.svelte";
  import { place } from "$ui/lib/navigation.svelte";
  import { preferences } from "$ui/lib/preferences.svelte";
  import { query, refresh } from "$ui/lib/query.svelte";
  import { toast } from "$ui/lib/toasts.svelte";
  import CircleAlert from "@lucide/svelte/icons/circle-alert";
  import { onMount, untrack } from "svelte";
  import { MediaQuery } from "svelte/reactivity";
  import Frame from "./Frame.svelte";

  const systemIsDark = new MediaQuery("prefers-color-scheme: dark");

  const overview = query(async () => {
    const first = untrack(() => (preferences.saved ? undefined : preferences.load()));
    const [overview, remembered] = await Promise.all([call("overview"), first]);
    if (remembered) place.community = remembered.queue_community;
    communities.overview = overview;
    return overview;
  });

  $effect.pre(() => {
    const theme = preferences.saved?.theme ?? "system";
    document.documentElement.dataset.theme =
      theme !== "system" ? theme : systemIsDark.current ? "dark" : "light";
  });

  onMount(() =>
    onEvent((event) => {
      if (event.kind === "changed") refresh();
      if (event.kind === "alert")
        toast({ text: `${event.alert.title}. ${event.alert.body}`, seconds: 12, group: "alert" });
    }),
  );
</script>

<svelte:window onkeydown={handleKey} />

{#if communities.overview}
  <Frame error={overview.error} />
{:else}
  <div class="starting">
    {#if overview.error}
      <Empty
        icon={CircleAlert}
        tone="danger"
        title="Anteroom cannot open its data"
        text={overview.error.message}
      >
        <Button onclick={restart}>Try again</Button>
      </Empty>
    {:else}<Loading />{/if}
  </div>
{/if}
<Toasts />

<style>
  .starting {
    display: flex;
    height: 100%;
  }
</style>
