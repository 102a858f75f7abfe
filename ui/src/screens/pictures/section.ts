import type { SettingsSection } from "$ui/lib/extensions";

export default {
  id: "pictures",
  title: "Pictures",
  order: 60,
  load: () => import("./Pictures.svelte"),
} satisfies SettingsSection;
