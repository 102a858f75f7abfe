import type { Screen } from "$ui/lib/extensions";
import icon from "@lucide/svelte/icons/waypoints";

export default {
  id: "reports",
  title: "Reports",
  icon,
  order: 30,
  key: "r",
  scope: "one",
  load: () => import("./Reports.svelte"),
} satisfies Screen;
