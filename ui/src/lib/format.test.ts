import { expect, test } from "vitest";
import { ago, count } from "./format";

const now = Date.parse("2026-03-10T12:00:00Z");

test.each([
  ["2026-03-10T11:59:30Z", "just now"],
  ["2026-03-10T11:01:00Z", "59 min ago"],
  ["2026-03-09T12:00:01Z", "23 h ago"],
  ["2026-03-09T12:00:00Z", "1 day ago"],
  ["2026-03-17T11:59:59Z", "in 7 days"],
  ["2025-01-15T12:00:00Z", "15 Jan 2025"],
])("%s reads as %s", (time, expected) => {
  expect(ago(time, now)).toBe(expected);
});

test("a count agrees with its noun", () => {
  expect([count(1, "post"), count(0, "post"), count(1200, "reply", "replies")]).toEqual([
    "1 post",
    "0 posts",
    "1,200 replies",
  ]);
});
