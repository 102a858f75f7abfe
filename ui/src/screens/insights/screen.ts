import type { Screen } from "$ui/lib/extensions";
import icon from "@lucide/svelte/icons/chart-column";

export default {
  id: "insights",
  title: "Insights",
  icon,
  order: 60,
  key: "i",
  scope: "any",
  load: () => import("./Insights.svelte"),
} satisfies Screen;
