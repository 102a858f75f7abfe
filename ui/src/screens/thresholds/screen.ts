import { call } from "$ui/lib/backend";
import type { Screen } from "$ui/lib/extensions";
import icon from "@lucide/svelte/icons/scale";

export default {
  id: "thresholds",
  title: "Thresholds",
  icon,
  order: 40,
  key: "t",
  scope: "one",
  opensOn: async () => (await call("starting_places")).thresholds,
  load: () => import("./Thresholds.svelte"),
} satisfies Screen;
