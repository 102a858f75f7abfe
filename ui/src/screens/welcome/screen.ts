import type { Screen } from "$ui/lib/extensions";
import icon from "@lucide/svelte/icons/plus";

export default {
  id: "welcome",
  title: "Add a community",
  icon,
  scope: "app",
  load: () => import("./Welcome.svelte"),
} satisfies Screen;
