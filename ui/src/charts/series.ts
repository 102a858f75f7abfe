import type { Tone } from "$ui/lib/extensions";
import "./fills.css";

/** Series that share a chart differ in fill as well as in tone, so none is told by colour alone. */
export interface Series {
  name: string;
  tone: Tone;
  fill?: "solid" | "hatched" | "soft";
}

const shortDays = new Intl.DateTimeFormat("en-GB", { day: "numeric", month: "short", timeZone: "UTC" });
const fullDays = new Intl.DateTimeFormat("en-GB", { dateStyle: "medium", timeZone: "UTC" });

/** The desk cuts time at midnight UTC, so a bar's date must not shift with the local zone. */
export const barDate = (time: string, withYear = true) =>
  (withYear ? fullDays : shortDays).format(new Date(time));

export const percent = (share: number) =>
  share > 0 && share < 0.005 ? "<1%" : `${Math.round(share * 100)}%`;

/** A round, even top for an axis, so that its middle is a whole number too. */
export function axisTop(largest: number): number {
  const unit = 10 ** Math.floor(Math.log10(Math.max(largest, 1)));
  return (
    [1, 2, 3, 4, 6, 8, 10].map((step) => step * unit).find((top) => top >= largest && top % 2 === 0) ??
    10 * unit
  );
}
