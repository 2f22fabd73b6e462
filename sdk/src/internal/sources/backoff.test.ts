import { expect, test } from "vitest";
import { DimmerClientError } from "../common/errors";
import { Backoff } from "./backoff";

const error = new DimmerClientError("unavailable", "away");

test("delays double up to the longest, and start again after a reset", () => {
  const backoff = new Backoff(2_000);
  for (const ceiling of [250, 500, 1_000, ...Array(2_000).fill(2_000)]) {
    const delay = backoff.delayAfter(error);
    expect(delay >= ceiling / 2 && delay <= ceiling).toBe(true);
  }
  backoff.reset();
  expect(backoff.delayAfter(error)).toBeLessThanOrEqual(250);
});

test("clients that fail together do not return together", () => {
  const delays = Array.from({ length: 100 }, () => new Backoff(2_000).delayAfter(error));
  expect(new Set(delays).size).toBeGreaterThan(90);
});
