import { communities } from "$ui/lib/communities.svelte";
import type { Screen } from "$ui/lib/extensions";
import icon from "@lucide/svelte/icons/scroll-text";

export default {
  id: "activity",
  title: "Activity",
  icon,
  order: 70,
  key: "a",
  scope: "any",
  count: async () => communities.overview?.unreviewed ?? 0,
  load: () => import("./Activity.svelte"),
} satisfies Screen;
