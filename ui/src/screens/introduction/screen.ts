import type { Screen } from "$ui/lib/extensions";
import icon from "@lucide/svelte/icons/info";

export default {
  id: "introduction",
  title: "What Anteroom does here",
  icon,
  scope: "one",
  load: () => import("./Introduction.svelte"),
} satisfies Screen;
