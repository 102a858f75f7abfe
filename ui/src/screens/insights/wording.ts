import { percent } from "$ui/charts/series";
import { count } from "$ui/lib/format";

export const share = (part: number | null) => (part === null ? "–" : percent(part));

export function wait(seconds: number | null): string {
  if (seconds === null) return "–";
  const minutes = Math.round(seconds / 60);
  if (minutes < 1) return "<1 min";
  if (minutes < 120) return `${minutes} min`;
  return minutes < 48 * 60 ? `${Math.round(minutes / 60)} h` : count(Math.round(minutes / 1440), "day");
}
