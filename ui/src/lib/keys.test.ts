import { expect, test } from "vitest";
import { keyName, matches } from "./keys";

test("a key held with Ctrl, Command or Alt is never the bare key", () => {
  expect(keyName({ key: "a", ctrlKey: true })).toBe("Ctrl+A");
  expect(keyName({ key: "s", metaKey: true })).toBe("Ctrl+S");
  expect(keyName({ key: "s", altKey: true })).toBe("Alt+S");
  expect(keyName({ key: "a" })).toBe("a");
});

test("a command is found by its words in any order", () => {
  expect(matches("Go to Activity", "act go")).toBe(true);
  expect(matches("Go to Activity", "go queue")).toBe(false);
});
