const MINUTE = 60_000;
const HOUR = 60 * MINUTE;
const DAY = 24 * HOUR;

const numbers = new Intl.NumberFormat("en");
const days = new Intl.DateTimeFormat("en-GB", { dateStyle: "medium" });
const moments = new Intl.DateTimeFormat("en-GB", { dateStyle: "medium", timeStyle: "short" });

export const number = (value: number) => numbers.format(value);
export const date = (time: string) => days.format(new Date(time));
export const dateTime = (time: string) => moments.format(new Date(time));

/** "1 post", "2 posts". */
export function count(amount: number, one: string, many = `${one}s`): string {
  return `${number(amount)} ${amount === 1 ? one : many}`;
}

/** "5 min ago" or "in 3 days", and the date itself beyond a month. */
export function ago(time: string, now: number): string {
  const past = now - Date.parse(time);
  const span = Math.abs(past);
  if (span < MINUTE) return past < -2_000 ? "in a moment" : "just now";
  if (span > 31 * DAY) return date(time);
  // What lies ahead is rounded, so that a week from now is not "in 6 days" a second later.
  const whole = past > 0 ? Math.floor : Math.round;
  const amount =
    span < HOUR
      ? `${whole(span / MINUTE)} min`
      : span < DAY
        ? `${whole(span / HOUR)} h`
        : count(whole(span / DAY), "day");
  return past > 0 ? `${amount} ago` : `in ${amount}`;
}

/** "still_public" as "Still public". */
export function words(code: string): string {
  return code.charAt(0).toUpperCase() + code.slice(1).replaceAll("_", " ");
}
