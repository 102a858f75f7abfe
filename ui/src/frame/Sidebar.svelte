<script lang="ts">
  import Button from "$ui/components/Button.svelte";
  import Initial from "$ui/components/Initial.svelte";
  import { communities } from "$ui/lib/communities.svelte";
  import type { Screen } from "$ui/lib/extensions";
  import { go } from "$ui/lib/navigation.svelte";
  import { screens } from "$ui/lib/registry";
  import Keyboard from "@lucide/svelte/icons/keyboard";
  import LayoutGrid from "@lucide/svelte/icons/layout-grid";
  import Plus from "@lucide/svelte/icons/plus";
  import RefreshCw from "@lucide/svelte/icons/refresh-cw";
  import Settings from "@lucide/svelte/icons/settings";
  import { overlays } from "./overlays.svelte";
  import ScreenLink from "./ScreenLink.svelte";
  import SidebarRow from "./SidebarRow.svelte";
  import { syncNow } from "./sync";
  import SyncLine from "./SyncLine.svelte";

  const { screen, community }: { screen: Screen; community: number | null } = $props();
  const chosen = (id: number | null) => screen.scope !== "app" && community === id;

  function choose(id: number | null) {
    const fits = screen.scope === "any" || (screen.scope === "one" && id !== null);
    go(fits ? screen.id : "queue", id);
  }
</script>

<nav aria-label="Screens and communities">
  <div class="scroll">
    {#each screens.filter(({ order }) => order !== undefined) as listed (listed.id)}
      <ScreenLink screen={listed} {community} current={listed.id === screen.id} />
    {/each}
    <h2 class="eyebrow">Communities</h2>
    <SidebarRow
      name="All communities"
      count={communities.overview?.open_cases}
      chosen={chosen(null)}
      onclick={() => choose(null)}
    >
      {#snippet glyph()}<LayoutGrid aria-hidden="true" />{/snippet}
    </SidebarRow>
    {#each communities.all as one (one.id)}
      <SidebarRow
        name={one.name}
        count={one.open_cases}
        chosen={chosen(one.id)}
        onclick={() => choose(one.id)}
      >
        {#snippet glyph()}<Initial name={one.name} community={one.id} size={20} square />{/snippet}
        <SyncLine community={one} />
      </SidebarRow>
    {/each}
    <SidebarRow name="Add a community" current={screen.id === "welcome"} onclick={() => go("welcome")}>
      {#snippet glyph()}<Plus aria-hidden="true" />{/snippet}
    </SidebarRow>
  </div>
  <div class="tools row">
    <Button kind="quiet" icon={Settings} label="Anteroom's settings" onclick={() => go("settings")} />
    <span class="extra row grow">
      <Button kind="quiet" icon={Keyboard} label="Keys" key="?" onclick={() => (overlays.shown = "keys")} />
      <span class="grow"></span>
      {#if communities.all.some(({ sync }) => sync)}
        <Button kind="quiet" icon={RefreshCw} onclick={() => syncNow(null)}>Sync now</Button>
      {/if}
    </span>
  </div>
</nav>

<style>
  nav {
    display: flex;
    flex: none;
    flex-direction: column;
    width: var(--sidebar);
    border-right: 1px solid var(--line);
    background: var(--surface-side);
    -webkit-user-select: none;
    user-select: none;
  }
  .scroll {
    position: relative;
    flex: 1;
    padding: 10px var(--space-2);
    overflow: hidden auto;
  }
  h2 {
    padding: var(--space-4) var(--space-2) var(--space-1);
  }
  .tools {
    padding: 6px var(--space-2);
    border-top: 1px solid var(--line);
  }
  @media (max-width: 860px) {
    nav {
      width: 48px;
    }
    .scroll {
      padding: 6px;
    }
    .scroll::-webkit-scrollbar {
      display: none;
    }
    h2 {
      height: 1px;
      margin: 6px 0;
      padding: 0;
      overflow: hidden;
      background: var(--line-strong);
    }
    .extra {
      display: none;
    }
  }
</style>
