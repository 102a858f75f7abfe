import type { Screen } from "$ui/lib/extensions";
import icon from "@lucide/svelte/icons/inbox";

export default {
  id: "queue",
  title: "Queue",
  icon,
  order: 10,
  key: "q",
  scope: "any",
  load: () => import("./Queue.svelte"),
} satisfies Screen;
