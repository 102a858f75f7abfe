import type { SelectionAction } from "$ui/lib/extensions";
import icon from "@lucide/svelte/icons/text-quote";

export default {
  label: "Add as a phrase",
  icon,
  load: () => import("./FromSelection.svelte"),
} satisfies SelectionAction;
