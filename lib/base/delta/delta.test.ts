import fc from "fast-check";
import { expect, test } from "vitest";
import { applyDelta, revertDelta } from "./apply";
import { deltaBetween } from "./diff";

const stored = (value: unknown) => JSON.parse(JSON.stringify(value));

/** Checks both directions, to the order of keys, and returns the delta as it is stored. */
function roundTrip(before: object, after: object) {
  const delta = stored(deltaBetween(before, after));
  expect(JSON.stringify(applyDelta(before, delta))).toBe(JSON.stringify(after));
  expect(JSON.stringify(revertDelta(after, delta))).toBe(JSON.stringify(before));
  return JSON.stringify(delta);
}

test("any two values lead to each other", () => {
  // Few names and values, so that the two sides have much in common.
  const name = fc.constantFrom("id", "key", "a", "1", "__proto__", "fields");
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom(null, true, 0, 1, "1", "a", "b"),
      fc.array(fc.nat(5), { maxLength: 12 }),
      fc.array(tie("value"), { maxLength: 5 }),
      fc.array(fc.tuple(name, tie("value")), { maxLength: 4 }).map(Object.fromEntries),
    ),
  }));
  fc.assert(
    fc.property(value, value, (a, b) => void roundTrip(stored({ value: a }), stored({ value: b }))),
    { seed: 12, numRuns: 3_000 },
  );
});

test("long text is never cut inside a character", () => {
  const piece = fc.array(fc.constantFrom("a", "😀", "😁", "🨀"), { maxLength: 4 }).map((all) => all.join(""));
  const padding = "x".repeat(300);
  fc.assert(
    fc.property(piece, piece, (a, b) => {
      const delta = roundTrip({ text: padding + a + padding }, { text: padding + b + padding });
      expect(delta).not.toMatch(/\\ud|xxx/);
    }),
    { seed: 12, numRuns: 500 },
  );
});

const ids = Array.from({ length: 100_000 }, (_, i) => `user-${i}`);
const condition = (value: string[]) => ({ attribute: "user.key", operator: "in", value });
const rule = (id: string, ...lists: string[][]) => ({ id, conditions: lists.map(condition) });
const flag = (rules: object[], enabled = true) =>
  stored({ environments: { production: { enabled, rules } } });
const small = rule("small", ["x"]);

test.each([
  ["a toggle", flag([rule("big", ids), small], false)],
  ["one id removed", flag([rule("big", ids.toSpliced(50_000, 1)), small])],
  ["one id added in front", flag([rule("big", ["new", ...ids]), small])],
  ["the first id removed and one added", flag([rule("big", [...ids.slice(1), "new"]), small])],
  ["the last id moved to the front", flag([rule("big", [ids.at(-1)!, ...ids.slice(0, -1)]), small])],
  [
    "ids removed here and there",
    flag([
      rule(
        "big",
        ids.filter((_, i) => i % 20_000 !== 7),
      ),
      small,
    ]),
  ],
  ["the rules reordered", flag([small, rule("big", ids)])],
  ["the rule renamed", flag([rule("other", ids), small])],
  ["a like condition put first", flag([rule("big", ["y"], ids), small])],
])("%s costs what changed, beside 100,000 ids", (_, after) => {
  expect(roundTrip(flag([rule("big", ids), small]), after).length).toBeLessThan(700);
});

test("a delta refuses a value that it was not made from", () => {
  const delta = deltaBetween({ on: true, ids: ["a", "b"] }, { on: false, ids: ["a"] });
  expect(applyDelta({ on: false, ids: ["a", "b"] }, delta)).toBeUndefined();
  expect(applyDelta({ on: true, ids: ["a", "c"] }, delta)).toBeUndefined();
  expect(applyDelta({ on: true, ids: ["a", "b", "c"] }, delta)).toBeUndefined();
});
