import type { Urgency } from "$ui/bindings";
import type { Tone } from "$ui/lib/extensions";

export const TONES: Record<Urgency, Tone> = {
  stopped: "danger",
  expiring: "danger",
  complaint: "danger",
  spam: "danger",
  appeal: "accent",
  reported: "warn",
  exposed: "warn",
  held: "neutral",
  sign_up: "good",
  review: "neutral",
};
