import type { Policy } from "$ui/bindings";
import { call } from "$ui/lib/backend";
import { query } from "$ui/lib/query.svelte";
import { untrack } from "svelte";

/** Edits not saved yet, by community, so that a look at another screen or section loses none. */
const unsaved: Record<number, { base: string; policy: Policy } | undefined> = {};

/** A community's settings, and a copy of its policy to edit. */
export class Draft {
  readonly community: number;
  readonly settings = query(() => call("community_settings", { community: this.community }));
  policy = $state<Policy>();
  readonly #saved = $derived(this.settings.value && JSON.stringify(this.settings.value.policy));
  readonly changed = $derived(this.policy !== undefined && JSON.stringify(this.policy) !== this.#saved);

  constructor(community: () => number) {
    this.community = community();
    // Edits to a policy that has changed since are dropped: saving them would undo that change unseen.
    $effect(() => {
      const kept = unsaved[this.community];
      if (kept && kept.base === this.#saved) this.policy = kept.policy;
      else if (this.#saved) untrack(() => this.discard());
    });
  }

  discard() {
    if (!this.#saved) return;
    this.policy = JSON.parse(this.#saved) as Policy;
    unsaved[this.community] = { base: this.#saved, policy: this.policy };
  }
}
