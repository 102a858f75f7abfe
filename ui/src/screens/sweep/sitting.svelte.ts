/** One sitting at Sweep: the screen in view, its ticks, and what has been put off or decided so far. */

import type { Decided, Label, Shown, SweepRow, SweepScreen, Target } from "$ui/bindings";
import { announce, preview } from "$ui/decisions/decide.svelte";
import { asFailure, call, type Failure } from "$ui/lib/backend";
import { keyOf, targetOf } from "$ui/lib/targets";
import { attempt, toast } from "$ui/lib/toasts.svelte";
import { SvelteSet } from "svelte/reactivity";

/** The key of each row, and so the size of a screen. */
export const LABELS = [..."1234567890"];
/** Nobody reads a screen faster. A key that comes sooner was meant for the screen before. */
const GLANCE_MS = 600;

interface Progress {
  not_spam: Target[];
  not_fine: Target[];
  skipped: Target[];
  spam: number;
  approved: number;
  screens: number;
}

const BEGINNING: Progress = { not_spam: [], not_fine: [], skipped: [], spam: 0, approved: 0, screens: 0 };

const shown = (row: SweepRow): Shown => ({ target: targetOf(row), seen: row.seen });
export const intentOf = (verdict: Label) => ({ kind: verdict === "spam" ? "spam" : "approve" }) as const;

export class Sitting {
  /** It is replaced only by a key or a click, never by anything in the background. */
  screen = $state.raw<SweepScreen>();
  error = $state.raw<Failure>();
  progress = $state.raw(BEGINNING);
  /** The row that the arrows have reached, or -1. */
  cursor = $state(-1);
  /** A decision or the next screen is on its way. */
  busy = $state(false);
  /** The screen has been up for long enough to be decided on. */
  seen = $state(false);
  /** For each row, why it can no longer be decided as it was drawn. */
  changes = $state.raw<(string | null)[]>([]);
  readonly #unticked = new SvelteSet<string>();
  readonly community: number | null;
  #glance: ReturnType<typeof setTimeout> | undefined;
  /** Counts screens asked for, so that an undo wins over a screen still on its way. */
  #turn = 0;

  constructor(community: number | null) {
    this.community = community;
  }

  get rows() {
    return this.screen?.rows ?? [];
  }

  get ticked() {
    return this.rows.filter((_, at) => this.isTicked(at));
  }

  isTicked(at: number) {
    const row = this.rows[at];
    return !!row && !this.changes[at] && !this.#unticked.has(keyOf(row));
  }

  toggle(at: number) {
    const row = this.rows[at];
    if (!row || this.busy || this.changes[at]) return;
    if (!this.#unticked.delete(keyOf(row))) this.#unticked.add(keyOf(row));
  }

  invert() {
    this.rows.forEach((_, at) => this.toggle(at));
  }

  move(by: number) {
    this.cursor = Math.min(Math.max(this.cursor + by, 0), this.rows.length - 1);
  }

  /** Starts the wait before a decision afresh. */
  glance() {
    this.seen = false;
    clearTimeout(this.#glance);
    this.#glance = setTimeout(() => (this.seen = true), GLANCE_MS);
  }

  #show(screen: SweepScreen | undefined, unticked: string[] = []) {
    [this.screen, this.changes, this.cursor, this.busy] = [screen, [], -1, false];
    this.#unticked.clear();
    for (const key of unticked) this.#unticked.add(key);
    this.glance();
  }

  async next() {
    const turn = ++this.#turn;
    const { not_spam, not_fine, skipped } = this.progress;
    const query = { community: this.community, size: LABELS.length, not_spam, not_fine, skipped };
    this.busy = true;
    const answer = await call("sweep", { query }).catch(asFailure);
    if (turn !== this.#turn) return;
    this.error = "code" in answer ? answer : undefined;
    this.#show("code" in answer ? undefined : answer);
  }

  /** Marks the rows that something else has changed. They keep their place and their text. */
  async check() {
    const { screen, busy } = this;
    if (!screen?.rows.length || busy) return;
    const changes = await call("check_sweep", { shown: screen.rows.map(shown) });
    if (screen === this.screen && !this.busy) this.changes = changes;
  }

  skip() {
    if (this.busy || !this.rows.length) return;
    const skipped = this.rows.filter((_, at) => !this.changes[at]).map(targetOf);
    this.progress = { ...this.progress, skipped: [...this.progress.skipped, ...skipped] };
    void this.next();
  }

  /** Brings back what was skipped, or unticked both ways. */
  again() {
    this.progress = { ...this.progress, not_spam: [], not_fine: [], skipped: [] };
    void this.next();
  }

  async decide(verdict: Label) {
    const { screen, ticked, progress } = this;
    if (!screen || this.busy || !ticked.length) return;
    // Starting the wait again means that drumming on the key never decides either.
    if (!this.seen) return this.glance();
    const unticked = [...this.#unticked];
    const offered = screen.rows.filter((_, at) => !this.changes[at]);
    const onundone = () => {
      this.#turn++;
      [this.progress, this.error] = [progress, undefined];
      this.#show(screen, unticked);
    };
    const ondone = (decided: Decided, _: unknown, targets: Target[]) => {
      this.progress = after(progress, verdict, offered, targets, decided);
      void this.next();
    };
    const request = { targets: ticked.map(targetOf), intent: intentOf(verdict) };
    this.busy = true;
    try {
      const decision = { ticked: ticked.map(shown), verdict, lean: screen.lean };
      const decided = await call("decide_sweep", { decision });
      announce(decided, onundone);
      ondone(decided, request.intent, request.targets);
    } catch (error) {
      const { code, message } = asFailure(error);
      this.busy = false;
      if (code === "needs_preview" || code === "needs_confirmation")
        return preview(request, { picked: true, ondone, onundone });
      toast({ text: message, failed: true, seconds: 8 });
      this.glance();
      await attempt(() => this.check());
    }
  }
}

function after(
  before: Progress,
  verdict: Label,
  offered: Target[],
  ticked: Target[],
  decided: Decided,
): Progress {
  const keys = ticked.map(keyOf);
  const unticked = offered.filter((row) => !keys.includes(keyOf(row))).map(targetOf);
  const refused = decided.skipped.map(({ target }) => target);
  // A case that the decision did not change would otherwise come straight back.
  const unchanged = decided.decision === undefined ? ticked : refused;
  const [list, tally] =
    verdict === "spam" ? (["not_spam", "spam"] as const) : (["not_fine", "approved"] as const);
  return {
    ...before,
    [list]: [...before[list], ...unticked],
    [tally]: before[tally] + ticked.length - unchanged.length,
    skipped: [...before.skipped, ...unchanged],
    screens: before.screens + 1,
  };
}

let paused: Sitting | undefined;

/** Keeps a sitting while one of its rows is open as a case. */
export function pause(sitting: Sitting) {
  paused = sitting;
}

/** The paused sitting with its screen and ticks, or else a new one. */
export function sit(community: number | null): Sitting {
  const resumed = paused?.community === community ? paused : undefined;
  paused = undefined;
  const sitting = resumed ?? new Sitting(community);
  if (resumed) sitting.glance();
  else void sitting.next();
  return sitting;
}
