import { expect, test } from "vitest";
import { createThrottle, ownAllowance, strangerAllowances } from "./throttle";

const MINUTE = 60_000;

function passes(throttle, allowances, now) {
  try {
    throttle.attempt(allowances, now);
    return true;
  } catch {
    return false;
  }
}

test("five attempts may fail, and then one a minute", () => {
  const throttle = createThrottle();
  const at = (now) => passes(throttle, ownAllowance("a"), now);
  expect([0, 0, 0, 0, 0, 0].map(at)).toEqual([true, true, true, true, true, false]);
  expect(() => throttle.attempt(ownAllowance("a"), 15_000)).toThrow("Try again in 45 seconds.");
  expect([MINUTE - 1, MINUTE, MINUTE].map(at)).toEqual([false, true, false]);
});

test("a burst is five attempts, whatever fraction the clock shows", () => {
  for (let now = 0.1; now < 10 * MINUTE; now += 997.31) {
    const throttle = createThrottle();
    const passed = Array.from({ length: 7 }, () => passes(throttle, ownAllowance("a"), now));
    expect(passed.filter(Boolean)).toHaveLength(5);
  }
});

test("an attempt that succeeds costs nothing", () => {
  const throttle = createThrottle();
  for (let i = 0; i < 100; i++) throttle.attempt(strangerAllowances("a@example.com", "here"), 0)();
  expect(passes(throttle, strangerAllowances("a@example.com", "here"), 0)).toBe(true);
});

test("a stranger who keeps guessing never shuts out the owner", () => {
  const throttle = createThrottle();
  for (let now = 0; now < 120 * MINUTE; now += 10_000) {
    passes(throttle, strangerAllowances("a@example.com", "stranger"), now);
    expect(() => throttle.attempt(strangerAllowances("a@example.com", "owner"), now)()).not.toThrow();
  }
});

test("guesses are limited across addresses, and across accounts", () => {
  const passing = (allowancesOf) => {
    const throttle = createThrottle();
    return Array.from({ length: 200 }, (_, i) => passes(throttle, allowancesOf(i), 0)).filter(Boolean).length;
  };
  expect(passing((i) => strangerAllowances("a@example.com", `address ${i}`))).toBe(25);
  expect(passing((i) => strangerAllowances(`${i}@example.com`, "one address"))).toBe(50);
});

test("memory is bounded, and is given back", () => {
  const throttle = createThrottle(100);
  for (let i = 0; i < 1_000; i++) throttle.attempt(strangerAllowances(`${i}@example.com`, `address ${i}`), 0);
  expect(throttle.size()).toBe(100);
  throttle.attempt(ownAllowance("later"), 60 * MINUTE);
  expect(throttle.size()).toBe(1);
});
