import { expect, test } from "vitest";
import { fromDuration, toDuration } from "./duration";

test.each([
  [250, "milliseconds", "PT0.25S"],
  [90, "seconds", "PT90S"],
  [5, "minutes", "PT5M"],
  [36, "hours", "PT36H"],
  [7, "days", "P7D"],
] as const)("%d %s is %s, and back", (amount, unit, duration) => {
  expect(toDuration(amount, unit)).toBe(duration);
  expect(fromDuration(duration)).toEqual({ amount, unit });
});
