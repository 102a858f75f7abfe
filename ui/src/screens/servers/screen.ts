import { call } from "$ui/lib/backend";
import type { Screen } from "$ui/lib/extensions";
import icon from "@lucide/svelte/icons/server";

export default {
  id: "servers",
  title: "Servers",
  icon,
  order: 25,
  key: "v",
  scope: "any",
  count: (community) => call("count_due_limits", { community }),
  load: () => import("./Servers.svelte"),
} satisfies Screen;
