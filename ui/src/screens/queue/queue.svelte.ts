import type { CaseView, Choice, Decided, FullCase, Intent, QueueQuery, QueueRow, Target } from "$ui/bindings";
import { decide, preview, type Options } from "$ui/decisions/decide.svelte";
import { call } from "$ui/lib/backend";
import { count } from "$ui/lib/format";
import { place } from "$ui/lib/navigation.svelte";
import { preferences } from "$ui/lib/preferences.svelte";
import { query, type Query } from "$ui/lib/query.svelte";
import { keyOf, targetOf } from "$ui/lib/targets";
import { attempt, toast } from "$ui/lib/toasts.svelte";
import { untrack } from "svelte";
import { SvelteMap } from "svelte/reactivity";
import { nextAfter, settles } from "./triage";

const PAGE = 100;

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
  readonly selected = new SvelteMap<string, QueueRow>();
  #community: number | null;
  #limit = $state(PAGE);
  #deciding = false;

  readonly kind = $derived(preferences.saved?.queue_kind ?? null);
  readonly page = query(() => call("queue", { query: this.#query(this.#limit) }));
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
      if (!place.account && !this.page.loading) this.show(this.rows[0]);
    });
  }

  #query(limit: number | null): QueueQuery {
    return {
      community: this.#community,
      kind: this.kind,
      snoozed: this.snoozed,
      search: this.search,
      offset: 0,
      limit,
    };
  }

  /** Changes what is listed, and starts again from its top. */
  filter(change: () => unknown) {
    change();
    this.#limit = PAGE;
    place.account = null;
    this.page.reload();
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

  toggle(row: QueueRow | undefined) {
    if (row && !this.selected.delete(keyOf(row))) this.selected.set(keyOf(row), row);
  }

  selectThrough(index: number) {
    const from = Math.max(this.index, 0);
    for (const row of this.rows.slice(Math.min(from, index), Math.max(from, index) + 1))
      this.selected.set(keyOf(row), row);
  }

  async selectAll() {
    const all = await attempt(() => call("queue", { query: this.#query(null) }));
    for (const row of all?.rows ?? []) this.selected.set(keyOf(row), row);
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

  /** Always previewed. The accounts that it leaves out stay selected. */
  chooseForSelected(intent: Intent) {
    const targets = [...this.selected.values()].map(targetOf);
    const moveOn = this.mover(targets);
    const ondone = ({ skipped }: Decided) => {
      const left = skipped.map(({ target }) => keyOf(target));
      for (const key of targets.map(keyOf)) if (!left.includes(key)) this.selected.delete(key);
      moveOn();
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

  /** Finds the next case now, because the list may have changed by the time the decision is in. */
  mover(targets: Target[]) {
    // eslint-disable-next-line svelte/prefer-svelte-reactivity -- it never changes
    const gone = new Set(targets.map(keyOf));
    const [from, next] = [place.account, nextAfter(this.rows, this.index, (row) => gone.has(keyOf(row)))];
    return () => {
      this.page.reload();
      if (same(from, place.account)) this.show(next);
    };
  }
}
