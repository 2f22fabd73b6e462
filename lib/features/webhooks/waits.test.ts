import { expect, test } from "vitest";
import { askedHoldMs, retryWaitMs } from "./waits";

test("retries are spread around their time, and end", () => {
  const waits = Array.from({ length: 200 }, () => retryWaitMs(2)!);
  expect(new Set(waits).size).toBeGreaterThan(100);
  expect(waits.filter((wait) => wait < 48_000 || wait > 72_000)).toEqual([]);
  expect(retryWaitMs(8)).toBeUndefined();
});

test.for([
  ["120", 120_000],
  ["1.5", 1_500],
  ["Sun, 06 Nov 1994 08:49:37 GMT", 37_000],
  ["Sunday, 06-Nov-94 08:49:37 GMT", 37_000],
  ["Sun Nov  6 08:49:37 1994", 37_000],
  ["99999999999999999999", 86_400_000],
  ["Sun, 06 Nov 1994 08:48:00 GMT", undefined],
  ["0", undefined],
  ["-5", undefined],
  ["soon", undefined],
  [undefined, undefined],
] as const)("Retry-After: %s", ([asked, wait]) => {
  expect(askedHoldMs({ "retry-after": asked, date: "Sun, 06 Nov 1994 08:49:00 GMT" })).toBe(wait);
});
