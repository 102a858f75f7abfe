/** The one road from any screen to a decision, and back. */

import type { Choice, Decided, Intent, Lifting, Penalty, Target } from "$ui/bindings";
import { asFailure, call } from "$ui/lib/backend";
import { count } from "$ui/lib/format";
import { refresh } from "$ui/lib/query.svelte";
import { attempt, dismiss, toast, toasts } from "$ui/lib/toasts.svelte";

export interface Request {
  targets: Target[];
  intent: Intent;
}

export interface Options {
  /** In place of the desk's own title for the preview. */
  title?: string;
  /** Other decisions that the preview can switch to. */
  alternatives?: Choice[];
  /** The accounts were ticked one by one already, so none starts unticked. */
  picked?: boolean;
  /** `targets` are those that were still ticked. */
  ondone?: (decided: Decided, intent: Intent, targets: Target[]) => unknown;
  /** Called if the decision is undone while its toast would still offer that. */
  onundone?: () => unknown;
}

export interface Answering {
  target: Target;
  /** What it starts with, in place of the desk's suggestion. */
  penalty?: Penalty;
  lock?: boolean;
  ondone?: (decided: Decided) => unknown;
  onundone?: () => unknown;
}

class Asking {
  answer = $state.raw<Answering>();
  lifting = $state.raw<{ target: Target; lifting: Lifting }>();
  preview = $state.raw<Request & Options>();
  undo = $state<number>();
}

/** What the frame's dialogs are asking about. */
export const asking = new Asking();

const TOAST_SECONDS = 10;
let recent: { decision: number; until: number; onundone?: () => unknown }[] = [];

// eslint-disable-next-line svelte/prefer-svelte-reactivity -- nothing is drawn from it
const listeners = new Set<(decided: Decided) => void>();

/** Calls the listener after every decision, until the function that it returns is called. */
export function onDecision(listener: (decided: Decided) => void) {
  listeners.add(listener);
  return () => void listeners.delete(listener);
}

/** As `onundone`, for a decision that has none yet. */
export function whenUndone(decision: number, run: () => unknown) {
  const made = recent.find((made) => made.decision === decision);
  if (made) made.onundone ??= run;
}

/** A sanction on one account is put as a whole answer, so that it cannot leave the reported post up unnoticed. */
export function preview(request: Request, options: Options = {}) {
  const { targets, intent } = request;
  const [target] = targets;
  if (intent.kind !== "sanction" || !target || targets.length > 1)
    asking.preview = { ...request, ...options };
  else
    asking.answer = {
      target,
      penalty: options.alternatives?.length ? undefined : intent.sanction,
      ondone: (decided) => options.ondone?.(decided, intent, targets),
      onundone: options.onundone,
    };
}

/** Decides at once, unless the desk wants the preview seen first. */
export async function decide(request: Request, options: Options = {}) {
  try {
    const decided = await call("decide", { request: { ...request, previewed: null, confirmed: false } });
    announce(decided, options.onundone);
    options.ondone?.(decided, request.intent, request.targets);
  } catch (error) {
    const { code, message } = asFailure(error);
    if (code === "needs_preview" || code === "needs_confirmation") preview(request, options);
    else toast({ text: message, failed: true });
  }
}

/** Says what was decided, and offers to take it back. */
export function announce(decided: Decided, onundone?: () => unknown) {
  const { decision, summary, skipped } = decided;
  refresh();
  const text = skipped.length ? `${summary}. ${count(skipped.length, "account")} left out.` : summary;
  if (decision === undefined) return toast({ text, group: "decision" });
  const now = Date.now();
  recent = [
    ...recent.filter(({ until }) => until > now),
    { decision, until: now + TOAST_SECONDS * 1000, onundone },
  ];
  toast({
    text,
    group: "decision",
    seconds: TOAST_SECONDS,
    action: { label: "Undo", key: "u", run: () => undo(decision) },
  });
  for (const listener of listeners) listener(decided);
}

/** Takes back at once what was only just decided. For anything older it first shows what that would do. */
export async function undo(decision: number) {
  const fresh = recent.some((made) => made.decision === decision && made.until > Date.now());
  if (fresh) await attempt(() => undoNow(decision));
  else asking.undo = decision;
}

export async function undoNow(decision: number) {
  const { summary, kept } = await call("undo", { decision });
  refresh();
  toast({ text: [`${summary}.`, ...kept].join(" "), group: "decision", seconds: kept.length ? 20 : 5 });
  recent.find((made) => made.decision === decision)?.onundone?.();
}

export async function undoLast() {
  // What the toast offers comes first: a snooze is no decision, and is not in the journal.
  const offered = toasts.find(({ action }) => action?.key === "u");
  if (offered) {
    dismiss(offered.id);
    return void offered.action?.run();
  }
  const last = await attempt(() => call("last_decision", {}));
  if (last === null) toast("You have no recent decision to undo.");
  else if (last !== undefined) await undo(last);
}
