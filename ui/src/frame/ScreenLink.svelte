<script lang="ts">
  import type { Screen } from "$ui/lib/extensions";
  import { go } from "$ui/lib/navigation.svelte";
  import { query } from "$ui/lib/query.svelte";
  import SidebarRow from "./SidebarRow.svelte";

  const { screen, community, current }: { screen: Screen; community: number | null; current: boolean } =
    $props();
  const count = query(async () => screen.count?.(community));
</script>

<SidebarRow name={screen.title} count={count.value} {current} onclick={() => go(screen.id)}>
  {#snippet glyph()}<screen.icon aria-hidden="true" />{/snippet}
</SidebarRow>
