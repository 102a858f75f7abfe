import { expect, test } from "vitest";
import { find } from "./finding";

const titles = (all: string[], typed: string) =>
  find(
    all.map((title) => ({ title, group: "Case" })),
    typed,
  ).map(({ title }) => title);

test("a sanction is found by another platform's word for it, after any that has the word itself", () => {
  expect(titles(["Approve", "Suspend…", "Lift the ban", "Ban…"], "Ban ")).toEqual([
    "Ban…",
    "Lift the ban",
    "Suspend…",
  ]);
});

test("half a word brings no synonyms", () => {
  expect(titles(["Suspend…"], "ba")).toEqual([]);
});
