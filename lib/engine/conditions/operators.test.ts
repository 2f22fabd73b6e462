import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { SEEDED } from "@/test/engine/arbitraries";
import { engineOf, flagWhen, NOW_MS, segment, when } from "@/test/engine/builders";
import type { Condition } from "./condition";
import { OPERATOR_INFO, OPERATORS } from "./operators";
import { TextSet } from "./text-set";

function holds(condition: Condition, context: object, base?: object) {
  const result = engineOf({ flags: [flagWhen("f", condition)] }).evaluate(
    "f",
    context as never,
    base as never,
  );
  expect(result.reason).not.toBe("unsupported");
  return result.value;
}

const ROUNDED = Number("1234567890123456789");
const MISSING = [undefined, null, []];
const UNREADABLE = [{}, [[42]], NaN, new Date(NaN)];

type Case = [operator: string, value: unknown, matching: unknown[], others: unknown[], unknown?: unknown[]];

const CASES: Case[] = [
  ["eq", "42", [42, "42", 42n, [1, 42], [{}, 42], Object("42")], ["42.0", " 42", 2 ** 60]],
  ["eq", 7, [7, "7"], ["007"]],
  ["eq", true, [true, "true"], [1, "True"]],
  ["eq", "null", ["null"], []],
  ["eq", "", [""], [0, false]],
  ["eq", "1234567890123456789", [1234567890123456789n], ["1234567890123456800"], [ROUNDED]],
  ["eq", "1234567890123456800", ["1234567890123456800"], [1234567890123456789n], [ROUNDED]],
  // As 0.1.0 saved an id without quotes.
  ["in", [ROUNDED, "a"], ["a"], ["1234567890123450000"], ["1234567890123456789", "1234567890123456800"]],
  ["in", ["a", "b", 3, ""], ["b", "3", 3, "", ["x", "a"], new Set(["a"])], ["B", "ab"]],
  ["in", [], [], ["", "a"]],
  ["contains", ["ell", 23], ["hello", 1234, ["x", "bell"]], ["ELL"]],
  ["starts_with", "ab", ["ab", "abc"], ["a", "cab", ""]],
  ["ends_with", ["@example.com", ".org"], ["a@example.com", ".org"], ["a@example.com.net", "org"]],
  ["ends_with", "00", [100], [101], [ROUNDED]],
  ["regex", "^a+b|\\d{3}", ["aab!", 1234], ["AAB", "b"]],
  [
    "gt",
    0,
    [1, "0.5", "+2", ".5", "1e-7", ROUNDED, Infinity],
    [0, ""],
    [true, "0x10", "1e3", " 1", "1,5", "Infinity"],
  ],
  ["gte", "0", [0, "0", "-0"], [-1, ""], [false]],
  ["lt", 10, [9, "-11"], [10, ""], [false]],
  ["lte", 10, [10, "010"], ["10.1"]],
  [
    "gt",
    "1234567890123456789",
    ["1234567890123456790", 2e18],
    [1234567890123456789n, "1234567890123456788", ROUNDED],
  ],
  [
    "lte",
    "1234567890123456789",
    ["1234567890123456789", "1234567890123456788", ROUNDED],
    ["1234567890123456790"],
  ],
  [
    "before",
    "2030-01-01",
    [
      "2029-12-31T23:59:59.999Z",
      "2030-01-01T00:30:00+01:00",
      "2029-06-13T11:55:00",
      new Date(0),
      0,
      "-infinity",
      1_700_000_000,
      new Date(2e9),
    ],
    ["2030-01-01", "", "infinity", new Date(8.64e15), 8.64e15],
    [
      "2029-02-30",
      "2029-13-01",
      "2029-06-13T11:55:00.000CET",
      "01/02/2024",
      false,
      1_900_000_000,
      "1900000000",
      20310101,
      1.7e15,
    ],
  ],
  [
    "after",
    "2030-01-01T00:00:00+02:00",
    ["2030-01-01", "2029-12-31t22:00:00.001z"],
    ["2029-12-31T22:00:00Z"],
  ],
  ["before", "$now", [NOW_MS - 1], [NOW_MS], ["$now"]],
  [
    "semver_eq",
    "v1.2",
    ["1.2.0", "V1.2", "1.2.0+build.5", "1.2.0.1234", "01.02"],
    ["1.2.0-rc.1", "1.2.0.7-rc.1", "1.2.1"],
  ],
  [
    "semver_gte",
    "1.9.0",
    ["1.10.0", "1.9.0", "2", 2, "1.10.0.1234", "2024.01.15"],
    ["1.9.0-rc.1", "1.08.9.9999", ""],
    ["2.", "2..0", "2.0.0.", "2.0.0.x", "2.x", " 2.0.0", "2.0.0-", "2.0.0-01", "2.0.0-a..b", "2.0.0+", "v"],
  ],
  ["semver_gt", "1.0.0", ["1.0.1", "2"], ["1.0.0", "1.0.0-rc.1"], ["junk"]],
  ["semver_lt", "1.0.0", ["0.9.9", "1.0.0-rc.1"], ["1.0.0", "1.0.1"], ["junk"]],
  ["semver_lte", "1.0.0", ["1.0.0", "0.0.0"], ["1.0.1"], ["junk"]],
  [
    "in_cidr",
    ["10.0.0.0/8", "192.168.1.7"],
    ["10.255.0.1", "192.168.1.7", "::ffff:10.0.0.1"],
    ["11.0.0.0", "192.168.1.8", "::1"],
    ["10", "10.0.0", "012.0.0.1", "10.0.0.0/8", "10.0.0.1, 11.0.0.1"],
  ],
  ["in_cidr", ["2001:db8::/32", "::ffff:1.2.3.0/120"], ["2001:DB8::1", "1.2.3.4"], ["2001:db9::", "1.2.4.0"]],
  ["in_cidr", ["::/0"], ["::1", "fe80::1%eth0"], ["10.0.0.1"]],
];

describe.each(CASES)("%s %j", (operator, value, matching, others, unknown = []) => {
  const negative = Object.entries(OPERATOR_INFO).find(
    ([, info]) => info.negative && info.positive === operator,
  );
  const negations = [when("user.a", operator, value, { negate: true })];
  if (negative) negations.push(when("user.a", negative[0], value));

  test("matches what it should, and its negations match the rest", () => {
    for (const actual of [...matching, ...others, ...MISSING]) {
      const expected = matching.includes(actual);
      const context = { user: { a: actual } };
      expect(holds(when("user.a", operator, value), context), String(actual)).toBe(expected);
      for (const negation of negations) expect(holds(negation, context), String(actual)).toBe(!expected);
    }
  });

  test("what it cannot read matches neither it nor its negations", () => {
    for (const actual of [...unknown, ...UNREADABLE])
      for (const condition of [when("user.a", operator, value), ...negations])
        expect(holds(condition, { user: { a: actual } }), String(actual)).toBe(false);
  });
});

test.each(["latest", "2.0.0.1", "02.0.0"])(
  "an imported condition reads no version in %s, as its source",
  (a) => {
    const imported = when("a", "semver_gt", "1.0.0", { asImported: true });
    expect([holds(imported, { a }), holds({ ...imported, negate: true }, { a })]).toEqual([false, true]);
  },
);

const isPro = when("plan", "eq", "pro");

/** For the operators that do not compare an attribute with a value. */
const OTHER_CASES = {
  is_set() {
    const set: unknown[] = ["", 0, false, {}, [""], [null, "a"]];
    for (const a of [...set, null, undefined, [], [null]]) {
      expect(holds(when("a", "is_set"), { a })).toBe(set.includes(a));
      expect(holds(when("a", "is_not_set"), { a })).toBe(!set.includes(a));
    }
  },
  in_cohort() {
    const engine = engineOf({
      segments: [segment("pro", isPro)],
      flags: [
        flagWhen("in", when("", "in_cohort", "pro")),
        flagWhen("out", when("", "not_in_cohort", "pro")),
      ],
    });
    const values = (plan: string) => ["in", "out"].map((key) => engine.evaluate(key, { plan }).value);
    expect(values("pro")).toEqual([true, false]);
    expect(values("free")).toEqual([false, true]);
  },
  flag_variant() {
    const pro = flagWhen("pro", isPro);
    const { variantKey } = engineOf({ flags: [pro] }).evaluate("pro", { plan: "pro" });
    const engine = engineOf({ flags: [pro, flagWhen("f", when("pro", "flag_variant", variantKey))] });
    expect(["pro", "free"].map((plan) => engine.evaluate("f", { plan }).value)).toEqual([true, false]);
  },
};

test.each(Object.entries(OTHER_CASES))("%s matches what it should", (_operator, run) => run());

test("every operator has a case in this file", () => {
  const tested = [...CASES.map(([operator]) => operator), ...Object.keys(OTHER_CASES)];
  expect(OPERATORS.filter((operator) => !tested.includes(OPERATOR_INFO[operator].positive))).toEqual([]);
});

test("an operator from a newer server makes its flag unsupported", () => {
  const engine = engineOf({ flags: [flagWhen("f", when("a", "between", 5))] });
  expect(engine.evaluate("f", { a: 1 }).reason).toBe("unsupported");
});

test.each([
  ["eq", "ÉCOLE"],
  ["in", ["ÉCOLE", "x"]],
  ["contains", "COL"],
  ["starts_with", "éC"],
  ["ends_with", "LE"],
  ["regex", "^éCO"],
])("caseInsensitive applies to %s", (operator, value) => {
  expect(holds(when("a", operator, value), { a: "École" })).toBe(false);
  expect(holds(when("a", operator, value, { caseInsensitive: true }), { a: "École" })).toBe(true);
});

test("versions follow SemVer's order of precedence", () => {
  const ordered = ["alpha", "alpha.1", "alpha.beta", "beta", "beta.2", "beta.11", "rc.1"]
    .map((tag) => `1.0.0-${tag}`)
    .concat("1.0.0");
  for (const [i, a] of ordered.entries()) {
    for (const [j, b] of ordered.entries()) {
      expect(holds(when("a", "semver_lt", b), { a })).toBe(i < j);
      expect(holds(when("a", "semver_gt", b), { a })).toBe(i > j);
    }
  }
});

test("$now is the clock, whatever the context says", () => {
  expect(holds(when("$now", "after", "2030-06-13"), { $now: 0 })).toBe(true);
  expect(holds(when("$now", "after", "2030-06-14"), {})).toBe(false);
});

test("a pattern that makes a backtracking engine hang finishes", () => {
  expect(holds(when("a", "regex", "^(a+)+$"), { a: `${"a".repeat(5_000)}!` })).toBe(false);
});

test("a text set answers as a native set does", () => {
  const text = fc.string({ unit: fc.constantFrom("a", "b", "é", "😀"), maxLength: 6 });
  fc.assert(
    fc.property(fc.array(text, { maxLength: 200 }), fc.array(text), (members, others) => {
      const set = new TextSet(members);
      return [...members, ...others].every((each) => set.has(each) === members.includes(each));
    }),
    SEEDED,
  );
});

describe("attributes", () => {
  test.each([
    "constructor",
    "user.constructor.name",
    "user.toString",
    "user.__proto__",
    "user.key.length",
    "user.plan",
  ])("%s is not read through a prototype or a string", (attribute) => {
    const user = Object.assign(Object.create({ plan: "pro" }), { key: "u1" });
    expect(holds(when(attribute, "is_set"), { user })).toBe(false);
  });

  test("a literal key is tried when the path finds nothing", () => {
    expect(holds(when("a.b.c", "eq", 1), { a: { b: { c: 1 } }, "a.b.c": 2 })).toBe(true);
    expect(holds(when("a.b.c", "eq", 2), { a: { b: {} }, "a.b.c": 2 })).toBe(true);
  });

  test.each([
    { user: { "app.name": "shop" } },
    { "user.app": { name: "shop" } },
    { user: { app: { id: 1 }, "app.name": "shop" } },
    { user: { app: { name: "shop" }, "app.name": "other" } },
  ])("a key with dots is found at any depth: %j", (context) => {
    expect(holds(when("user.app.name", "eq", "shop"), context)).toBe(true);
  });

  test("the base supplies only what the context lacks", () => {
    const base = { service: { key: "checkout" } };
    expect(holds(when("service.key", "eq", "checkout"), {}, base)).toBe(true);
    expect(holds(when("service.key", "eq", "search"), { service: { key: "search" } }, base)).toBe(true);
  });
});
