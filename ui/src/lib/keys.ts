type Press = Pick<KeyboardEvent, "key" | "ctrlKey" | "metaKey" | "altKey">;

/** A key press as commands name it: "j", "A", "Enter", "Ctrl+K". Command counts as Ctrl. */
export function keyName({ key, ctrlKey, metaKey, altKey }: Press): string {
  // AltGr arrives as Ctrl and Alt together, and only types a character.
  if (ctrlKey && altKey) return key;
  const held = ctrlKey || metaKey ? "Ctrl+" : altKey ? "Alt+" : "";
  return held + (held && key.length === 1 ? key.toUpperCase() : key);
}

/** A key's name as this computer's keyboard has it. */
export const keyLabel = (name: string, platform = navigator.platform) =>
  platform.startsWith("Mac") ? name.replace("Ctrl+", "Cmd+").replace("Alt+", "Option+") : name;

/** Whether `text` has every word of `typed`, in any order and case. */
export function matches(text: string, typed: string): boolean {
  const folded = text.toLowerCase();
  return typed
    .toLowerCase()
    .split(/\s+/)
    .every((word) => folded.includes(word));
}
