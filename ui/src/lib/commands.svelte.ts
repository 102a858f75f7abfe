/** One list of what can be done right now. The keys, the command palette and the key list all read it. */

import { getContext, setContext } from "svelte";
import { SvelteSet } from "svelte/reactivity";
import { keyName } from "./keys";

export interface Command {
  title: string;
  /** The heading it stands under in the list of keys. */
  group: string;
  /** The first is the one shown. "g q" is two presses. */
  keys?: string[];
  /** Holding the key down repeats it. Never set on a command that decides. */
  repeats?: boolean;
  disabled?: boolean;
  /** It belongs to the frame, not to a screen. */
  everywhere?: boolean;
  run: () => unknown;
}

const sources = new SvelteSet<() => Command[]>();
const COVERED = Symbol();
let prefix = "";

/** Withdraws the commands of everything inside the calling component while `covered` holds. */
export function withdrawWhile(covered: () => boolean) {
  const outer = getContext<(() => boolean) | undefined>(COVERED);
  setContext(COVERED, () => covered() || (outer?.() ?? false));
}

/** Offers commands for as long as the calling component is mounted. */
export function offer(source: () => Command[]) {
  const covered = getContext<(() => boolean) | undefined>(COVERED);
  $effect(() => {
    if (covered?.()) return;
    sources.add(source);
    return () => sources.delete(source);
  });
}

/** The screen's own commands come first, and win a key that the frame has too. */
export function commands(): Command[] {
  const all = [...sources].flatMap((source) => source());
  return all.sort((a, b) => Number(a.everywhere ?? false) - Number(b.everywhere ?? false));
}

function belongsToControl(target: EventTarget | null, name: string): boolean {
  if (!(target instanceof Element)) return false;
  if (target.matches("textarea, select, input:not([type=checkbox], [type=radio], [type=range])")) {
    return !/^Ctrl\+[K,=+0-]$/.test(name);
  }
  if (name.startsWith("Arrow")) return !target.matches("body, main, button, [role=listbox]");
  return (name === "Enter" || name === " ") && target.matches("button, a, summary, input");
}

export function handleKey(event: KeyboardEvent) {
  if (event.defaultPrevented || event.isComposing || document.querySelector("dialog[open]")) return;
  const name = prefix + keyName(event);
  prefix = "";
  if (belongsToControl(event.target, name)) return;
  const all = commands();
  const command = all.find(({ keys, disabled }) => !disabled && keys?.includes(name));
  if (command) {
    event.preventDefault();
    if (!event.repeat || command.repeats) command.run();
  } else if (all.some(({ keys }) => keys?.some((key) => key.startsWith(`${name} `)))) {
    prefix = `${name} `;
  }
}
