<script lang="ts">
  import Loading from "$ui/components/Loading.svelte";
  import Toasts from "$ui/components/Toasts.svelte";
  import { call, onEvent, troubles } from "$ui/lib/backend";
  import { handleKey } from "$ui/lib/commands.svelte";
  import { communities } from "$ui/lib/communities.svelte";
  import { place } from "$ui/lib/navigation.svelte";
  import { preferences } from "$ui/lib/preferences.svelte";
  import { query, refresh } from "$ui/lib/query.svelte";
  import { sayAfterReload } from "$ui/lib/toasts.svelte";
  import { onMount, untrack } from "svelte";
  import { MediaQuery } from "svelte/reactivity";
  import { announce } from "./alerts";
  import Frame from "./Frame.svelte";
  import Unopened from "./Unopened.svelte";

  const systemIsDark = new MediaQuery("prefers-color-scheme: dark");

  const overview = query(async () => {
    const first = untrack(() => (preferences.saved ? undefined : preferences.load()));
    const [overview, failing, remembered] = await Promise.all([call("overview"), troubles(), first]);
    if (remembered) place.community = remembered.queue_community;
    communities.overview = overview;
    communities.troubles = failing;
    return overview;
  });

  $effect.pre(() => {
    const theme = preferences.saved?.theme ?? "system";
    document.documentElement.dataset.theme =
      theme !== "system" ? theme : systemIsDark.current ? "dark" : "light";
  });

  onMount(sayAfterReload);
  onMount(() =>
    onEvent((event) => {
      if (event.kind === "changed") refresh();
      if (event.kind === "alert") announce(event.alert);
    }),
  );
</script>

<svelte:window onkeydown={handleKey} />

{#if communities.overview}
  <Frame error={overview.error} />
{:else}
  <div class="starting">
    {#if overview.error}<Unopened error={overview.error} />{:else}<Loading />{/if}
  </div>
{/if}
<Toasts />

<style>
  .starting {
    display: flex;
    height: 100%;
  }
</style>
