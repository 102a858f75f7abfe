<script lang="ts">
  import Page from "$ui/components/Page.svelte";
  import Segmented from "$ui/components/Segmented.svelte";
  import { communityName } from "$ui/lib/communities.svelte";
  import type { SettingsSection } from "$ui/lib/extensions";
  import { place } from "$ui/lib/navigation.svelte";
  import { settingsSections } from "$ui/lib/registry";

  const { community }: { community: number } = $props();
  const overview: SettingsSection = {
    id: "overview",
    title: "Overview",
    order: 0,
    load: () => import("../introduction/Promises.svelte"),
  };
  const sections: SettingsSection[] = [
    overview,
    { id: "rules", title: "Rules", order: 10, load: () => import("./Rules.svelte") },
    { id: "messages", title: "Messages", order: 20, load: () => import("./Messages.svelte") },
    { id: "autopilot", title: "Autopilot", order: 30, load: () => import("./Autopilot.svelte") },
    { id: "connection", title: "Connection", order: 90, load: () => import("./Connection.svelte") },
    ...settingsSections,
  ].sort((a, b) => a.order - b.order);
  const shown = $derived(sections.find(({ id }) => id === place.section) ?? overview);
</script>

<Page title="Settings" subtitle={communityName(community)} narrow>
  {#snippet actions()}
    <Segmented
      label="Section"
      options={sections.map((value) => ({ value, label: value.title }))}
      value={shown}
      onchange={({ id }) => (place.section = id)}
    />
  {/snippet}
  {#await shown.load() then { default: Section }}<Section {community} />{/await}
</Page>
