import type { ReportRule } from "$ui/bindings";
import type { Stat } from "$ui/charts/Stats.svelte";
import { count, number } from "$ui/lib/format";

const tenths = (value: number) => Math.round(value * 10) / 10;

export function age(days: number, short = false): string {
  const inHours = days > 0 && days < 1;
  const amount = tenths(inHours ? days * 24 : days);
  return short ? `${amount} ${inHours ? "h" : "d"}` : count(amount, inHours ? "hour" : "day");
}

/** A count beside what the saved policy gives. `wanted` is the direction that is better, if one is. */
export function compared(
  name: string,
  [now, saved]: [number, number],
  note: string,
  wanted?: "more" | "fewer",
): Stat {
  const by = tenths(tenths(now) - tenths(saved));
  const tone = !wanted ? "neutral" : by > 0 === (wanted === "more") ? "good" : "danger";
  const text = `${by > 0 ? "+" : "−"}${number(Math.abs(by))}`;
  return { name, value: number(tenths(now)), note, change: by ? { text, tone } : undefined };
}

export const ruleName = ({ reporters, same_posts }: ReportRule) =>
  count(reporters, "reporter") + (same_posts ? ` and ${count(same_posts, "post")}` : "");
