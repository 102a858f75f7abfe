import type { WaveAccount } from "$ui/bindings";
import { SvelteMap } from "svelte/reactivity";

export const keyOf = ({ community, account }: WaveAccount) => `${community} ${account}`;

/** Whether there is still something to decide about an account. */
export const isOpen = ({ progress }: WaveAccount) => progress !== "spam" && progress !== "gone";

/** Which of a wave's accounts the decision will cover: those the desk proposes, as the moderator changed them. */
export class Ticks {
  #changed = new SvelteMap<string, boolean>();

  has(account: WaveAccount): boolean {
    return isOpen(account) && (this.#changed.get(keyOf(account)) ?? account.proposed);
  }

  toggle(account: WaveAccount) {
    this.set([account], !this.has(account));
  }

  set(accounts: WaveAccount[], on: boolean) {
    for (const account of accounts) this.#changed.set(keyOf(account), on);
  }
}
