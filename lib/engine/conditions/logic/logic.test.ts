import { expect, test } from "vitest";
import type { Json } from "@/lib/base/json";
import { engineOf, flag, NOW_MS, rule, when } from "@/test/engine/builders";
import { runLogic } from "./interpreter";
import { findLogicIssue } from "./logic";
import { readSpecification } from "@/test/support/requirements";

const SUITE = readSpecification("json-logic-compatible.json");

function reasonFor(logic: Json, context = {}, base = {}) {
  return engineOf({ flags: [flag("f", { rules: [rule({ logic })] })] }).evaluate("f", context, base).reason;
}

test.runIf(SUITE)("passes JSON Logic's compatibility suite", () => {
  const cases = JSON.parse(SUITE).filter((entry: unknown) => typeof entry === "object");
  expect(cases).toHaveLength(278);
  for (const { description, rule, data, result } of cases) {
    expect(findLogicIssue(rule), description).toBeNull();
    expect(runLogic(rule, data ?? null), description).toEqual(result);
  }
});

test("reads own properties only", () => {
  const context = { user: { key: "u1" }, items: [{}] };
  expect(reasonFor({ var: "user.constructor.name" }, context)).toBe("default");
  expect(reasonFor({ some: [{ var: "items" }, { var: "constructor.name" }] }, context)).toBe("default");
  expect(reasonFor({ missing: "user.toString" }, context)).toBe("matched_rule");
  expect(reasonFor({ val: ["user", "constructor", "name"] }, context)).toBe("unsupported");
});

test("sees attributes as conditions do", () => {
  expect(reasonFor({ "==": [{ var: "user.plan" }, "pro"] }, { "user.plan": "pro" })).toBe("matched_rule");
  expect(reasonFor({ "==": [{ var: "service.key" }, "a"] }, {}, { service: { key: "a" } })).toBe(
    "matched_rule",
  );
  expect(reasonFor({ "===": [{ var: "$now" }, NOW_MS] })).toBe("matched_rule");
});

test("must hold together with the conditions", () => {
  const rules = [rule({ conditions: [when("a", "eq", 1)], logic: { var: "b" } })];
  const engine = engineOf({ flags: [flag("f", { rules })] });
  expect([{ a: 1, b: 1 }, { a: 1 }, { b: 1 }].map((context) => engine.evaluate("f", context).value)).toEqual([
    true,
    false,
    false,
  ]);
});

test("an attribute of the wrong type is no match", () => {
  expect(reasonFor({ substr: [{ var: "absent" }, 1] })).toBe("default");
  expect(reasonFor({ ">": [{ "+": [{ var: "a" }, 1] }, 0] }, { a: "text" })).toBe("default");
});

const NANOS = 1.7e18;
const n = { var: "n" };

// A long integer is a number in JavaScript and in what 0.1.0 saved, and text once it has come as JSON.
test.each([
  [NANOS, Number],
  [NANOS, String],
  [String(NANOS), Number],
  [String(NANOS), String],
])("%j past 2^53 is ordered and reckoned with (%#)", (value, saved) => {
  const holding: Json[] = [
    { ">": [n, 0] },
    { ">": [n, saved(9e17)] },
    { "!": { "<": [n, saved(9e17)] } },
    { ">=": [n, saved(NANOS)] },
    { "<=": [5, n, saved(1e19)] },
    { "==": [{ "/": [n, 1e9] }, 1.7e9] },
    { ">": [{ "-": [n, saved(1.6e18)] }, 1e9] },
    { ">": [{ max: [n, 1] }, { min: [saved(9e17), n] }] },
    { some: [{ merge: [n] }, { ">": [{ var: "" }, 1] }] },
    { "!=": [n, 0] },
  ];
  for (const logic of holding)
    expect(reasonFor(logic, { n: value }), JSON.stringify(logic)).toBe("matched_rule");
  expect(reasonFor({ ">": [n, saved(NANOS)] }, { n: value })).toBe("default");
});

test("a rounded id neither is nor is not an id that it might have been", () => {
  const id = "1234567890123456789";
  const undecided: Json[] = [
    ...["==", "===", "!=", "!=="].map((operator) => ({ [operator]: [n, id] })),
    { in: [n, [id]] },
    { in: [id, { merge: [n] }] },
    { in: [n, `7,${id}`] },
    { "==": [{ cat: ["u", n] }, `u${id}`] },
    { "==": [{ "+": [n, 0] }, id] },
    { some: [{ merge: [n] }, { "==": [{ var: "" }, id] }] },
  ];
  for (const logic of undecided.flatMap((logic) => [logic, { "!": logic }]))
    expect(reasonFor(logic, { n: Number(id) }), JSON.stringify(logic)).toBe("default");
});

test("an expression that would run away is stopped", () => {
  const hundred = Array.from({ length: 100 }, (_, i) => i);
  let nested: Json = true;
  for (let depth = 0; depth < 10; depth++) nested = { all: [hundred, nested] };
  expect(reasonFor(nested)).toBe("unsupported");
  const doubled = { merge: [{ var: "accumulator" }, { var: "accumulator" }] };
  expect(reasonFor({ reduce: [hundred, doubled, [1]] })).not.toBe("matched_rule");
});
