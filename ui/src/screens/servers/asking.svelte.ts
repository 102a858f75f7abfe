import type { ServerRow } from "$ui/bindings";
import { asFailure, call, pickNewFile, sentence } from "$ui/lib/backend";
import { count } from "$ui/lib/format";
import { attempt, toast } from "$ui/lib/toasts.svelte";
import { domainsOf } from "./ticks.svelte";

/** Each count is a call, so they are made in batches. */
export const COUNTED_AT_ONCE = 40;

export const uncounted = (rows: ServerRow[]) =>
  rows.filter(({ obstacle, follows, stale }) => obstacle === null && (follows === null || stale));

/** Asks the moderator's server for its blocks, and for the follows of some servers. */
export class Asking {
  busy = $state(false);
  problem = $state<string>();

  async about(community: number, rows: ServerRow[]) {
    if (this.busy) return;
    this.busy = true;
    try {
      const domains = domainsOf(rows.slice(0, COUNTED_AT_ONCE));
      const { problem, uncounted } = await call("ask_about_servers", { community, domains });
      const refused = `No count came for ${count(uncounted, "server")}. It takes the View Dashboard permission.`;
      this.problem = problem === null ? (uncounted ? refused : undefined) : sentence(problem);
    } catch (error) {
      this.problem = asFailure(error).message;
    } finally {
      this.busy = false;
    }
  }
}

export const exportServers = (community: number, rows: ServerRow[]) =>
  attempt(async () => {
    const path = await pickNewFile("Export servers", "domain_blocks.csv");
    if (!path) return;
    const written = await call("export_servers", { community, domains: domainsOf(rows), path });
    toast(`Saved ${count(written, "server")} to ${path}`);
  });
