import { expect, test } from "vitest";
import { durationToMilliseconds } from "./duration";

test.each([
  ["PT0S", 0],
  ["PT1M30S", 90_000],
  ["PT0.25S", 250],
  ["PT1,5H", 5_400_000],
  ["P1DT12H", 129_600_000],
  ["P2W", 1_209_600_000],
])("%s is %i ms", (text, milliseconds) => expect(durationToMilliseconds(text)).toBe(milliseconds));

test.each(["", "P", "PT", "P1DT", "P1M", "P1Y", "30s", "PT-1S", "PT1S1M", 30])(
  "%j is not a duration",
  (text) => {
    expect(durationToMilliseconds(text)).toBeNull();
  },
);
