import { expect, test } from "vitest";
import { keyLabel, keyName, matches } from "./keys";

test("a key held with Ctrl, Command or Alt is never the bare key", () => {
  expect(keyName({ key: "a", ctrlKey: true })).toBe("Ctrl+A");
  expect(keyName({ key: "s", metaKey: true })).toBe("Ctrl+S");
  expect(keyName({ key: "s", altKey: true })).toBe("Alt+S");
  expect(keyName({ key: "a" })).toBe("a");
});

test("keys are labelled as the computer's keyboard has them", () => {
  expect(keyLabel("Ctrl+K", "MacIntel")).toBe("Cmd+K");
  expect(keyLabel("Alt+S", "MacIntel")).toBe("Option+S");
  expect(keyLabel("Ctrl+K", "Win32")).toBe("Ctrl+K");
});

test("a command is found by its words in any order", () => {
  expect(matches("Go to Activity", "act go")).toBe(true);
  expect(matches("Go to Activity", "go queue")).toBe(false);
});
