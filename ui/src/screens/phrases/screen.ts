import { call } from "$ui/lib/backend";
import type { Screen } from "$ui/lib/extensions";
import icon from "@lucide/svelte/icons/text-quote";

export default {
  id: "phrases",
  title: "Phrases",
  icon,
  order: 50,
  key: "p",
  scope: "one",
  opensOn: async () => (await call("starting_places")).phrases,
  load: () => import("./Phrases.svelte"),
} satisfies Screen;
