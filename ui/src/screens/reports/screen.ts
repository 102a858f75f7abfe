import { call } from "$ui/lib/backend";
import type { Screen } from "$ui/lib/extensions";
import icon from "@lucide/svelte/icons/waypoints";

export default {
  id: "reports",
  title: "Reports",
  icon,
  order: 30,
  key: "r",
  scope: "one",
  opensOn: async () => (await call("starting_places")).reports,
  load: () => import("./Reports.svelte"),
} satisfies Screen;
