import { expect, test } from "vitest";
import { formatInstant, formatRelative, formatRemaining } from "./format-time";

test.each([
  [-59_000, "just now"],
  [5_000, "just now"],
  [45_000, "in under a minute"],
  [-60_000, "1 minute ago"],
  [-3 * 3_600_000, "3 hours ago"],
  [2 * 86_400_000 - 1000, "in 2 days"],
])("%i ms from now reads as %s", (offset, text) => {
  expect(formatRelative(1e12 + offset, 1e12)).toBe(text);
});

test.each([
  [-1, "0m 00s"],
  [249_000, "4m 09s"],
  [3_900_000, "1h 05m"],
  [183_600_000, "2d 3h"],
])("%i ms left reads as %s", (left, text) => {
  expect(formatRemaining(left)).toBe(text);
});

test("an instant names its zone", () => {
  expect(formatInstant("2030-06-13T08:00:00Z", "Europe/Berlin")).toMatch(/10:00:00 GMT\+2$/);
});
