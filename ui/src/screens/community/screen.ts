import type { Screen } from "$ui/lib/extensions";
import icon from "@lucide/svelte/icons/wrench";

export default {
  id: "community",
  title: "Community settings",
  icon,
  order: 80,
  key: "c",
  scope: "one",
  load: () => import("./Community.svelte"),
} satisfies Screen;
