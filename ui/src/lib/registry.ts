import type { Screen, SelectionAction, SettingsSection } from "./extensions";

function ordered<T extends { order?: number }>(found: Record<string, T>): T[] {
  return Object.values(found).sort((a, b) => (a.order ?? 0) - (b.order ?? 0));
}

export const screens = ordered(
  import.meta.glob<Screen>("../screens/*/screen.ts", { eager: true, import: "default" }),
);

export const settingsSections = ordered(
  import.meta.glob<SettingsSection>("../screens/*/section.ts", { eager: true, import: "default" }),
);

export const selectionActions = Object.values(
  import.meta.glob<SelectionAction>("../screens/*/selection.ts", { eager: true, import: "default" }),
);
