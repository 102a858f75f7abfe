import { expect, test } from "vitest";
import { hiddenHost } from "./links";

test.each([
  ["click here", "https://shop.example/x", "shop.example"],
  ["https://bank.example", "https://bank.example.evil.example/", "bank.example.evil.example"],
  ["https://bank.example@evil.example", "https://bank.example@evil.example/", "evil.example"],
  ["bаnk.example", "https://bаnk.example/", "xn--bnk-6cd.example"],
])("a link reading %s shows where it leads", (text, href, shown) => {
  expect(hiddenHost(text, href)).toBe(shown);
});

test("a link that spells out its own address is left alone", () => {
  expect(hiddenHost("https://Shop.example/sale", "https://shop.example/sale")).toBeNull();
});
