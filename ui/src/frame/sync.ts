import type { ProblemKind } from "$ui/bindings";
import { call } from "$ui/lib/backend";
import { count } from "$ui/lib/format";
import { attempt, toast } from "$ui/lib/toasts.svelte";

export const PROBLEMS: Record<ProblemKind, string> = {
  offline: "Offline",
  rate_limited: "Told to wait",
  signed_out: "Signed out",
  server_error: "Sync failed",
};

export async function syncNow(community: number | null) {
  toast({ text: "Syncing…", group: "sync", seconds: 30 });
  const rounds = await attempt(() => call("sync", { community }));
  if (!rounds) return;
  const sum = (field: "new_posts" | "new_reports" | "sent") =>
    rounds.reduce((all, round) => all + round[field], 0);
  const failed = rounds.filter(({ problem }) => problem).map(({ name }) => name);
  const text = failed.length
    ? `Could not sync ${failed.join(", ")}.`
    : `Synced: ${count(sum("new_posts"), "new post")}, ${count(sum("new_reports"), "new report")}, ${count(sum("sent"), "change")} sent.`;
  toast({ text, group: "sync" });
}
