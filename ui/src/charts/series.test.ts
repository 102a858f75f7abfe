import { expect, test } from "vitest";
import { axisTop, percent } from "./series";

test("an axis reaches its largest value and has a whole middle", () => {
  expect([0, 1, 3, 9, 10, 11, 25, 601].map(axisTop)).toEqual([2, 2, 4, 10, 10, 20, 30, 800]);
});

test("a small share is never shown as none", () => {
  expect([0, 0.001, 0.256].map(percent)).toEqual(["0%", "<1%", "26%"]);
});
