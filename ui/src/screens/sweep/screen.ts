import type { Screen } from "$ui/lib/extensions";
import icon from "@lucide/svelte/icons/list-checks";

export default {
  id: "sweep",
  title: "Sweep",
  icon,
  order: 15,
  key: "s",
  scope: "any",
  load: () => import("./Sweep.svelte"),
} satisfies Screen;
