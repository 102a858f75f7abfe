import type { Urgency } from "$ui/bindings";
import type { Tone } from "$ui/lib/extensions";

export const URGENCIES: Record<Urgency, { label: string; tone: Tone }> = {
  stopped: { label: "Stopped", tone: "danger" },
  expiring: { label: "Expiring", tone: "danger" },
  complaint: { label: "Complaint", tone: "danger" },
  spam: { label: "Likely spam", tone: "danger" },
  appeal: { label: "Appeal", tone: "accent" },
  reported: { label: "Reported", tone: "warn" },
  exposed: { label: "Still public", tone: "warn" },
  held: { label: "Held", tone: "neutral" },
  sign_up: { label: "Sign-up", tone: "good" },
  review: { label: "Review", tone: "neutral" },
};
