import { expect, test } from "vitest";
import { choiceFor, keyFor, nextAfter } from "./triage";

const choice = (kind, main) => ({ intent: { kind }, main });

test("a key takes the choice that answers the case", () => {
  const choices = [choice("dismiss", false), choice("close_reports", true)];
  expect(choiceFor("d", choices)).toBe(choices[1]);
  expect(choices.map((one) => keyFor(one, choices))).toEqual([undefined, "d"]);
});

test("a key that the desk offers nothing for does nothing", () => {
  expect(choiceFor("s", [choice("approve", true)])).toBeUndefined();
});

test("triage moves down the queue, and up only from its end", () => {
  const rows = [1, 2, 3, 4];
  expect(nextAfter(rows, 1, (row) => row === 2 || row === 3)).toBe(4);
  expect(nextAfter(rows, 3, (row) => row === 4)).toBe(3);
  expect(nextAfter(rows, 0, () => true)).toBeUndefined();
});
