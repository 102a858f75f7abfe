import { call } from "$ui/lib/backend";
import type { Screen } from "$ui/lib/extensions";
import icon from "@lucide/svelte/icons/waves-horizontal";

export default {
  id: "waves",
  title: "Waves",
  icon,
  order: 20,
  key: "w",
  scope: "any",
  count: (community) => call("count_waves", { community }),
  load: () => import("./Waves.svelte"),
} satisfies Screen;
