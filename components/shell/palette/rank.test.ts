import { expect, test } from "vitest";
import { rank } from "./rank";

const items = [
  { label: "Old checkout banner", keywords: "old-banner" },
  { label: "Checkout redesign", keywords: "redesign" },
  { label: "Payments", keywords: "checkout" },
  { label: "Boost app.payments" },
];
const labels = (typed: string, limit = 10) => rank(items, typed, limit).map(({ label }) => label);

test("an exact name or key comes first, then a prefix, then the rest", () => {
  expect(labels(" Checkout ")).toEqual(["Payments", "Checkout redesign", "Old checkout banner"]);
  expect(labels("checkout", 1)).toEqual(["Payments"]);
});

test("every word must occur, in any order", () => {
  expect(labels("pay boost")).toEqual(["Boost app.payments"]);
});

test("what is typed is text, never a pattern", () => {
  expect(labels(".*")).toEqual([]);
});

test("any of the separators in a logger's name finds it", () => {
  for (const typed of ["app/payments", "app::payments", "app.payments.*"])
    expect(labels(typed)).toEqual(["Boost app.payments"]);
});
