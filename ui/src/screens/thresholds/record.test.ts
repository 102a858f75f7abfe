import { expect, test } from "vitest";
import { stretches } from "./record";

test("a long record is cut into stretches that lose no post", () => {
  const points = Array.from({ length: 25 }, (_, at) => ({
    at: null,
    spam: (at + 1) * 3,
    spam_found: at * 2,
    spam_passed: 1,
    good: at + 1,
    good_accused: 0,
    good_passed: at,
  }));
  const parts = stretches(points);
  expect(parts).toHaveLength(9);
  expect(parts[0]).toEqual({ name: "Posts 1 to 12", spam: [4, 4, 1], good: [2, 1, 0] });
  expect(parts.at(-1)).toEqual({ name: "Posts 97 to 100", spam: [2, 1, 0], good: [1, 0, 0] });
});
