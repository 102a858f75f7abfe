import type { Screen } from "$ui/lib/extensions";
import icon from "@lucide/svelte/icons/inbox";
import Queue from "./Queue.svelte";

export default {
  id: "queue",
  title: "Queue",
  icon,
  order: 10,
  key: "q",
  scope: "any",
  // The window opens on it, so it comes with the frame and not in a file of its own.
  load: () => Promise.resolve({ default: Queue }),
} satisfies Screen;
