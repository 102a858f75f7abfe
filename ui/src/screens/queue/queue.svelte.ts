import type {
  Arrangement,
  CaseView,
  Choice,
  Decided,
  FullCase,
  Intent,
  ListQuery,
  Target,
} from "$ui/bindings";
import { decide, onDecision, preview, whenUndone, type Options } from "$ui/decisions/decide.svelte";
import { call } from "$ui/lib/backend";
import { count } from "$ui/lib/format";
import { place } from "$ui/lib/navigation.svelte";
import { preferences } from "$ui/lib/preferences.svelte";
import { query, type Query } from "$ui/lib/query.svelte";
import { keyOf, targetOf } from "$ui/lib/targets";
import { attempt, toast } from "$ui/lib/toasts.svelte";
import { onMount, untrack } from "svelte";
import { SvelteMap } from "svelte/reactivity";
import { USUAL } from "./arrangement";
import { nextAfter, settles } from "./triage";

const PAGE = 100;

/* eslint-disable svelte/prefer-svelte-reactivity -- nothing is drawn from the plain maps and sets here */

const same = (a: Target | null | undefined, b: Target | null | undefined) =>
  !!a && !!b && keyOf(a) === keyOf(b);
export const subjectOf = (view: CaseView): Target => ({
  community: view.community,
  account: view.account.id,
});
const load = async (target: Target | null | undefined) =>
  target ? call("full_case", { target: targetOf(target) }) : null;

/** The queue screen's state: its filters, the case in view, and the selection. */
export class Queue {
  search = $state("");
  snoozed = $state(false);
  readonly selected = new SvelteMap<string, Target>();
  #community: number | null;
  #limit = $state(PAGE);
  #deciding = false;
  /** `null` until it is changed here: the desk remembers the last one. */
  #chosen = $state.raw<Arrangement | null>(null);
  /** The rows of a list that follows the scores, in the order in which they first appeared. */
  #drawn = new Map<string, Target>();
  /** How many lists have been asked for, and how many had been when each account was decided on. */
  #asked = 0;
  #decidedAt = new Map<string, number>();

  readonly kind = $derived(preferences.saved?.queue_kind ?? null);
  readonly page = query(() => this.#list());
  readonly arrangement = $derived(this.#chosen ?? this.page.value?.arrangement ?? USUAL);
  readonly rows = $derived(this.page.value?.rows ?? []);
  /** -1 if the account in view has no row, as when a colleague has just settled its case. */
  readonly index = $derived(this.rows.findIndex((row) => same(row, place.account)));
  readonly opened: Query<FullCase | null> = query(() => load(place.account));
  /** The next case is fetched ahead, so that it is drawn as soon as the key is pressed. */
  readonly #ahead: Query<FullCase | null> = query(async () =>
    this.opened.loading ? untrack(() => this.#ahead.value ?? null) : load(this.rows[this.index + 1]),
  );
  /** The account in view, once it is drawn. Keys act only on this, never on a person not yet seen. */
  readonly view = $derived(
    [this.opened.value, this.#ahead.value].find((view) => view && same(subjectOf(view), place.account)),
  );

  constructor(community: number | null) {
    this.#community = community;
    $effect(() => {
      if (!place.account && !this.page.loading) this.show(this.rows.find((row) => !this.#isDecided(row)));
    });
    onMount(() => onDecision((decided) => void this.#moveOnIfClosed(decided)));
  }

  async #list() {
    const [drawn, asked] = [this.#drawn, ++this.#asked];
    const listing = await call("listing", { query: this.#query(this.#limit) });
    if (listing.follows_scores) for (const row of listing.rows) drawn.set(keyOf(row), targetOf(row));
    return { ...listing, asked };
  }

  /** Keys can outrun the list, which then still shows accounts that are done with. */
  #isDecided(row: Target) {
    return (this.#decidedAt.get(keyOf(row)) ?? 0) >= (this.page.value?.asked ?? Infinity);
  }

  /** For a decision that may or may not end the case in view, such as one on a single post. */
  async #moveOnIfClosed({ decision }: Decided) {
    if (!this.view?.case || decision === undefined) return;
    const target = subjectOf(this.view);
    const moveOn = this.mover([target]);
    // One that always ends it has moved on by then, and is spared the question.
    await Promise.resolve();
    if (!same(target, place.account)) return;
    const after = await attempt(() => load(target));
    if (!after || after.case) return;
    moveOn();
    whenUndone(decision, () => this.show(target));
  }

  #query(limit: number | null): ListQuery {
    return {
      community: this.#community,
      kind: this.kind,
      snoozed: this.snoozed,
      search: this.search,
      arrangement: this.#chosen,
      drawn: [...this.#drawn.values()],
      limit,
    };
  }

  /** Changes what is listed, and starts again from its top. */
  filter(change: () => unknown) {
    change();
    this.#limit = PAGE;
    this.#drawn = new Map();
    place.account = null;
    this.page.reload();
  }

  /** Without changes, it takes up the scores that have arrived since the list was drawn. */
  arrange(changes: Partial<Arrangement> = {}) {
    const arrangement = { ...this.arrangement, ...changes };
    this.filter(() => (this.#chosen = arrangement));
    void attempt(() => call("remember_arrangement", { arrangement }));
  }

  more() {
    if (this.rows.length === this.#limit) this.#limit *= 2;
  }

  show(target: Target | undefined) {
    place.account = target ? targetOf(target) : null;
  }

  move(by: number) {
    const row = this.rows[this.index < 0 ? 0 : this.index + by];
    if (row) this.show(row);
  }

  toggle(row: Target | undefined) {
    if (row && !this.selected.delete(keyOf(row))) this.selected.set(keyOf(row), row);
  }

  selectThrough(index: number) {
    const from = Math.max(this.index, 0);
    for (const row of this.rows.slice(Math.min(from, index), Math.max(from, index) + 1))
      this.selected.set(keyOf(row), row);
  }

  async selectAll() {
    const all = await attempt(() => call("listed_targets", { query: this.#query(null) }));
    for (const row of all ?? []) this.selected.set(keyOf(row), row);
  }

  /** Decides on the account in view. Only a choice that answers its case goes without a preview. */
  async choose(choice: Choice | undefined, { previewed = false } = {}) {
    if (!this.view || !choice || this.#deciding) return;
    const target = subjectOf(this.view);
    const request = { targets: [target], intent: choice.intent };
    const answers = this.view.choices.filter(({ main }) => main);
    const moveOn = this.mover([target]);
    const options: Options = {
      alternatives: choice.main && previewed ? answers : [],
      ondone: ({ decision }) => settles(choice) && decision !== undefined && moveOn(),
      onundone: () => this.show(target),
    };
    if (previewed || !choice.main) return preview(request, options);
    this.#deciding = true;
    await decide(request, options).finally(() => (this.#deciding = false));
  }

  /** Always previewed. Those unticked there stay in the queue, and those that the desk leaves out stay selected too. */
  chooseForSelected(intent: Intent) {
    const targets = [...this.selected.values()].map(targetOf);
    const moveOn = this.#mover();
    const ondone = ({ skipped }: Decided, _: Intent, ticked: Target[]) => {
      const left = new Set(skipped.map(({ target }) => keyOf(target)));
      for (const key of targets.map(keyOf)) if (!left.has(key)) this.selected.delete(key);
      moveOn(ticked.filter((target) => !left.has(keyOf(target))));
    };
    preview({ targets, intent }, { ondone });
  }

  /** Snoozes the selection or the case in view. `null` brings them back. */
  async snooze(hours: number | null) {
    const targets = this.selected.size
      ? [...this.selected.values()].map(targetOf)
      : this.view
        ? [subjectOf(this.view)]
        : [];
    const moveOn = this.mover(targets);
    if (!targets.length || (await attempt(() => call("snooze", { targets, hours }))) === undefined) return;
    this.selected.clear();
    moveOn();
    const run = () => attempt(() => call("snooze", { targets, hours: null }));
    const cases = count(targets.length, "case");
    toast(
      hours
        ? { text: `Snoozed ${cases}`, group: "decision", action: { label: "Bring back", key: "u", run } }
        : `Brought back ${cases}`,
    );
  }

  /** Gives what moves on once these have been dealt with. */
  mover(targets: Target[]) {
    const moveOn = this.#mover();
    return () => moveOn(targets);
  }

  /** Notes the rows now, because the list may have changed by the time the decision is in. */
  #mover() {
    const from = place.account;
    const rows = this.rows.filter((row) => same(row, from) || !this.#isDecided(row));
    const at = rows.findIndex((row) => same(row, from));
    return (decided: Target[]) => {
      const gone = new Set(decided.map(keyOf));
      for (const key of gone) this.#decidedAt.set(key, this.#asked);
      this.page.reload();
      if (same(from, place.account)) this.show(nextAfter(rows, at, (row) => gone.has(keyOf(row))));
    };
  }
}
