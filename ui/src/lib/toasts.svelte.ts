import { asFailure } from "./backend";

export interface Toast {
  text: string;
  failed?: boolean;
  action?: { label: string; key?: string; run: () => unknown };
  seconds?: number;
  /** A toast replaces the last one of its group, so that quick triage does not bury the screen. */
  group?: string;
}

const MOST = 3;
let last = 0;

export const toasts = $state<(Toast & { id: number })[]>([]);

export function dismiss(id: number) {
  const at = toasts.findIndex((shown) => shown.id === id);
  if (at >= 0) toasts.splice(at, 1);
}

export function toast(message: Toast | string) {
  const fresh = { ...(typeof message === "string" ? { text: message } : message), id: ++last };
  const kept = toasts.filter(
    (shown) => shown.text !== fresh.text && !(fresh.group && shown.group === fresh.group),
  );
  toasts.splice(0, toasts.length, ...kept.slice(1 - MOST), fresh);
  setTimeout(() => dismiss(fresh.id), (fresh.seconds ?? (fresh.failed ? 20 : 5)) * 1000);
}

/** Starts the page afresh, as it must when all the data has been replaced. */
export function reloadAndSay(text: string) {
  sessionStorage.setItem("said", text);
  location.reload();
}

export function sayAfterReload() {
  const text = sessionStorage.getItem("said");
  sessionStorage.removeItem("said");
  if (text) toast({ text, seconds: 12 });
}

/** Runs an action, and shows its failure as a toast. Gives `undefined` if it failed. */
export async function attempt<T>(action: () => Promise<T>): Promise<T | undefined> {
  try {
    return await action();
  } catch (error) {
    toast({ text: asFailure(error).message, failed: true });
    return undefined;
  }
}
