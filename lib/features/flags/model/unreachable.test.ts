import fc from "fast-check";
import { expect, test } from "vitest";
import { anyContext, plainCondition, rulesOf, SEEDED } from "@/test/engine/arbitraries";
import { engineOf, flag, rule, weights, when } from "@/test/engine/builders";
import { findUnreachableRules } from "./unreachable";

const only = (...condition: Parameters<typeof when>) => ({ conditions: [when(...condition)] });
const split = { variantWeights: weights({ on: 1, off: 1 }) };

test.each([
  ["a rule for everyone", {}, only("plan", "eq", "pro"), true],
  ["a wider list", only("plan", "in", ["pro", "team"]), only("plan", "eq", "pro"), true],
  ["a narrower list", only("plan", "eq", "pro"), only("plan", "in", ["pro", "team"]), false],
  ["a shorter exclusion", only("plan", "neq", "pro"), only("plan", "not_in", ["pro", "team"]), true],
  ["a lower bound", only("age", "gt", 18), only("age", "gt", 21), true],
  ["a partial rollout", { rolloutPercentage: 99 }, {}, false],
  ["a split, before a rule that needs no id", split, {}, false],
  ["a split, before a rollout", split, { rolloutPercentage: 10 }, true],
  ["a rule with logic", { logic: { var: "a" } }, {}, false],
])("%s", async (_, earlier, later, hidden) => {
  const rules = [rule({ ...later, id: "later" }), rule({ ...earlier, id: "earlier", priority: 1 })];
  expect(await findUnreachableRules(rules)).toEqual(
    hidden ? [{ index: 0, ruleId: "later", byIndex: 1, byRuleId: "earlier" }] : [],
  );
});

test("no context ever reaches a rule that is reported", async () => {
  const contexts = fc.sample(anyContext, SEEDED);
  await fc.assert(
    fc.asyncProperty(rulesOf(fc.array(plainCondition, { maxLength: 2 })), async (rules) => {
      const reported = (await findUnreachableRules(rules)).map(({ ruleId }) => ruleId);
      const engine = engineOf({ flags: [flag("f", { rules })] });
      return contexts.every((context) => !reported.includes(engine.evaluate("f", context).ruleId!));
    }),
    { ...SEEDED, numRuns: 3000 },
  );
});
