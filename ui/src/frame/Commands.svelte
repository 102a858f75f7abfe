<!-- @component The commands that work on every screen, and the two dialogs that list them all. -->
<script lang="ts">
  import { undoLast } from "$ui/decisions/decide.svelte";
  import { offer, type Command } from "$ui/lib/commands.svelte";
  import { communities, communityName } from "$ui/lib/communities.svelte";
  import type { Screen } from "$ui/lib/extensions";
  import { go, openSettings, place } from "$ui/lib/navigation.svelte";
  import { preferences } from "$ui/lib/preferences.svelte";
  import { screens } from "$ui/lib/registry";
  import Keys from "./Keys.svelte";
  import { overlays } from "./overlays.svelte";
  import Palette from "./Palette.svelte";
  import { syncNow } from "./sync";

  const { screen }: { screen: Screen } = $props();
  const close = () => (overlays.shown = null);

  const anywhere: Omit<Command, "group">[] = [
    { title: "Undo the last decision", keys: ["u", "Ctrl+Z"], run: undoLast },
    { title: "Sync now", keys: ["."], run: () => syncNow(null) },
    { title: "Find a command", keys: ["Ctrl+K"], run: () => (overlays.shown = "palette") },
    { title: "List the keys", keys: ["?"], run: () => (overlays.shown = "keys") },
    { title: "Zoom in", keys: ["Ctrl++", "Ctrl+="], run: () => preferences.zoomBy(1) },
    { title: "Zoom out", keys: ["Ctrl+-"], run: () => preferences.zoomBy(-1) },
    { title: "Normal size", keys: ["Ctrl+0"], run: () => preferences.zoomTo(1) },
    { title: "Set up the autopilot", run: () => openSettings(place.community, "autopilot") },
    { title: "Connect a server", run: () => (place.signIn = "") },
    { title: "Open a file", keys: ["Ctrl+O"], run: () => (place.file = "") },
    { title: "Use the light theme", run: () => preferences.change({ theme: "light" }) },
    { title: "Use the dark theme", run: () => preferences.change({ theme: "dark" }) },
  ];

  const all = (): Command[] => [
    ...anywhere.map((command) => ({ ...command, group: "Anywhere" })),
    ...screens.map(({ id, title, key }) => ({
      title,
      group: "Go to",
      keys: key ? [`g ${key}`] : [],
      run: () => go(id),
    })),
    ...[null, ...communities.all.map(({ id }) => id)].map((id, index) => ({
      title: communityName(id),
      group: "Communities",
      keys: index < 10 ? [`g ${index}`] : [],
      run: () => go(screen.scope === "app" || id === null ? "queue" : screen.id, id),
    })),
  ];

  offer(() => all().map((command) => ({ ...command, everywhere: true })));
</script>

{#if overlays.shown === "keys"}
  <Keys onclose={close} />
{:else if overlays.shown === "palette"}
  <Palette onclose={close} />
{/if}
