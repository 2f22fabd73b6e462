import { expect, test } from "vitest";
import { axisTop, formatShare } from "./chart-scale";

test("the axis holds the peak, wastes at most half its height, and has a whole number halfway", () => {
  for (const peak of [1, 2, 3, 7, 10, 11, 99, 100, 101, 4_810, 2_000_000, 123_456_789]) {
    const top = axisTop(peak);
    expect(top).toBeGreaterThanOrEqual(peak);
    expect(top).toBeLessThanOrEqual(2 * peak);
    expect((top / 2) % 1).toBe(0);
  }
});

test("a share never rounds a few to none, or nearly all to all", () => {
  const shares = [0, 1, 250_000, 999_999, 1_000_000].map((count) => formatShare(count, 1_000_000));
  expect(shares).toEqual(["0%", "<0.1%", "25%", ">99.9%", "100%"]);
  expect(formatShare(0, 0)).toBe("0%");
});
