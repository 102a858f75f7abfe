import type { ServerRow } from "$ui/bindings";
import { SvelteMap } from "svelte/reactivity";

export const isOpen = (row: ServerRow) => row.obstacle === null;

/** A limit that Anteroom made, on this very server. */
export const isLiftable = (row: ServerRow) => row.block?.domain === row.domain && row.block.until !== null;

/** Which servers are ticked: what the desk proposes, unless the moderator has said otherwise. */
export class Ticks {
  #chosen = new SvelteMap<string, { row: ServerRow; ticked: boolean }>();

  has(row: ServerRow): boolean {
    return isOpen(row) && (this.#chosen.get(row.domain)?.ticked ?? row.proposed);
  }

  set(rows: ServerRow[], ticked: boolean) {
    for (const row of rows) this.#chosen.set(row.domain, { row, ticked });
  }

  /** The ticked ones among these rows, and those that a search has since hidden. */
  among(rows: ServerRow[]): ServerRow[] {
    const all = [...[...this.#chosen.values()].map(({ row }) => row), ...rows];
    const latest = Object.fromEntries(all.map((row) => [row.domain, row]));
    return Object.values(latest).filter((row) => this.has(row));
  }

  clear() {
    this.#chosen.clear();
  }
}

export const domainsOf = (rows: ServerRow[]) => rows.map(({ domain }) => domain);
