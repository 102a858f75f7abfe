import type { Screen } from "$ui/lib/extensions";
import icon from "@lucide/svelte/icons/settings";

export default {
  id: "settings",
  title: "Anteroom's settings",
  icon,
  key: ",",
  scope: "app",
  load: () => import("./Settings.svelte"),
} satisfies Screen;
