import type { RecordPoint } from "$ui/bindings";
import { number } from "$ui/lib/format";

const MOST = 10;
const decided = (point: RecordPoint | undefined) => (point ? point.spam + point.good : 0);

/** The record's running totals, cut into a few stretches. Each has its right, unsure and wrong advice. */
export function stretches(points: RecordPoint[]) {
  const every = Math.ceil(points.length / MOST);
  const ends = points.filter((_, at) => (at + 1) % every === 0 || at === points.length - 1);
  return ends.map((end, at) => {
    const before = ends[at - 1];
    const gained = (name: Exclude<keyof RecordPoint, "at">) => end[name] - (before?.[name] ?? 0);
    const split = (all: number, right: number, wrong: number) => [right, all - right - wrong, wrong];
    return {
      name: `Posts ${number(decided(before) + 1)} to ${number(decided(end))}`,
      spam: split(gained("spam"), gained("spam_found"), gained("spam_passed")),
      good: split(gained("good"), gained("good_passed"), gained("good_accused")),
    };
  });
}
