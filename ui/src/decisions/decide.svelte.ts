/** The one road from any screen to a decision, and back. */

import type { Choice, Decided, Intent, Target } from "$ui/bindings";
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
  ondone?: (decided: Decided, intent: Intent) => unknown;
  /** Called if the decision is undone while its toast would still offer that. */
  onundone?: () => unknown;
}

class Asking {
  preview = $state.raw<Request & Options>();
  undo = $state<number>();
}

/** What the frame's dialogs are asking about. */
export const asking = new Asking();

const TOAST_SECONDS = 10;
let recent: { decision: number; until: number; onundone?: () => unknown }[] = [];

export function preview(request: Request, options: Options = {}) {
  asking.preview = { ...request, ...options };
}

/** Decides at once, unless the desk wants the preview seen first. */
export async function decide(request: Request, options: Options = {}) {
  try {
    const decided = await call("decide", { request: { ...request, previewed: null, confirmed: false } });
    announce(decided, options.onundone);
    options.ondone?.(decided, request.intent);
  } catch (error) {
    const { code, message } = asFailure(error);
    if (code === "needs_preview" || code === "needs_confirmation") preview(request, options);
    else toast({ text: message, failed: true });
  }
}

/** Says what was decided, and offers to take it back. */
export function announce({ decision, summary, skipped }: Decided, onundone?: () => unknown) {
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
  const filter = { decision: null, community: null, unreviewed: false, before: null, limit: 50 };
  const journal = await attempt(() => call("journal", { filter }));
  const last = journal?.find(
    ({ automatic, undoes, undone_by }) => !automatic && undoes === null && undone_by === null,
  );
  if (last) await undo(last.decision);
  else if (journal) toast("There is no recent decision to undo.");
}
