<script lang="ts">
  import Failed from "$ui/components/Failed.svelte";
  import Decisions from "$ui/decisions/Decisions.svelte";
  import { onFileDrop, type Failure } from "$ui/lib/backend";
  import { communities } from "$ui/lib/communities.svelte";
  import { place } from "$ui/lib/navigation.svelte";
  import { query } from "$ui/lib/query.svelte";
  import { screens } from "$ui/lib/registry";
  import Thread from "$ui/threads/Thread.svelte";
  import { onMount } from "svelte";
  import Banners from "./Banners.svelte";
  import Commands from "./Commands.svelte";
  import ScreenHost from "./ScreenHost.svelte";
  import SelectedText from "./SelectedText.svelte";
  import Sidebar from "./Sidebar.svelte";

  const { error }: { error: Failure | undefined } = $props();

  const anyCommunity = $derived(communities.all.length > 0);
  const screen = $derived(
    screens.find(({ id, scope }) => id === place.screen && (anyCommunity || scope === "app")) ??
      screens.find(({ id }) => id === "welcome"),
  );
  // The remembered community may have been removed since.
  const chosen = $derived(communities.find(place.community)?.id ?? null);
  // Asked once for each visit, so that a screen does not change community while it is being read.
  const opening = query(
    async () => {
      const asked = screen;
      return { screen: asked, community: chosen === null ? await asked?.opensOn?.() : null };
    },
    { live: false },
  );
  const undecided = $derived(
    chosen === null && !!screen?.opensOn && !opening.error && opening.value?.screen !== screen,
  );
  const community = $derived.by(() => {
    if (screen?.scope !== "one" || undecided) return chosen;
    const suggested = opening.value?.screen === screen ? opening.value.community : null;
    return chosen ?? (communities.find(suggested ?? null) ?? communities.all[0])?.id ?? null;
  });

  onMount(() => onFileDrop((path) => (place.file ??= path)));
</script>

{#if screen}
  <div class="frame">
    {#if anyCommunity}<Sidebar {screen} {community} />{/if}
    <main>
      <Failed {error} />
      {#if screen.scope !== "app"}<Banners {community} />{/if}
      <div class="layers">
        {#if !undecided}
          {#key `${screen.id} ${community}`}
            <ScreenHost {screen} {community} covered={place.thread !== null} />
          {/key}
        {/if}
        {#if place.thread}
          {#key place.thread}<div class="over"><Thread {...place.thread} /></div>{/key}
        {/if}
      </div>
    </main>
  </div>
  <Commands {screen} />
{/if}
<Decisions />
<SelectedText />

{#if place.signIn !== null}
  {#await import("../screens/welcome/Connect.svelte") then { default: Connect }}
    <Connect address={place.signIn ?? ""} onclose={() => (place.signIn = null)} />
  {/await}
{/if}
{#if place.file !== null}
  {#await import("../screens/welcome/OpenFile.svelte") then { default: OpenFile }}
    <OpenFile path={place.file ?? ""} onclose={() => (place.file = null)} />
  {/await}
{/if}

<style>
  .frame {
    display: flex;
    height: 100%;
  }
  main {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-width: 0;
  }
  .layers {
    position: relative;
    flex: 1;
  }
  .layers > :global(*) {
    position: absolute;
    inset: 0;
    display: flex;
    flex-direction: column;
  }
  .over {
    background: var(--surface);
  }
</style>
