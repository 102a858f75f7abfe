import type { Alert, AlertKind } from "$ui/bindings";
import { go, place } from "$ui/lib/navigation.svelte";
import { toast } from "$ui/lib/toasts.svelte";

/** The screen that deals with an alert, and the button that leads there. */
const LEADS: Partial<Record<AlertKind, [string, string]>> = {
  wave: ["waves", "Open Waves"],
  appeal: ["queue", "Open the queue"],
  hold_expiring: ["queue", "Open the queue"],
  cap_reached: ["activity", "See what it did"],
  limits_due: ["servers", "Open Servers"],
};

export function announce({ kind, community, title, body }: Alert) {
  const lead = LEADS[kind];
  // Another community's screen would not show it.
  const run = (screen: string) => go(screen, place.community === null ? null : community);
  toast({
    text: `${title}. ${body}`,
    seconds: 12,
    group: "alert",
    action: lead && { label: lead[1], run: () => run(lead[0]) },
  });
}
