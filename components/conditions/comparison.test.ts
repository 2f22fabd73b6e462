import { expect, test } from "vitest";
import { readJson, readNumber } from "@/components/forms/unparsed";
import { findUnstorable } from "@/lib/base/schema/parse";
import { OPERATORS } from "@/lib/engine/conditions/operators";
import { logicSchema } from "@/lib/engine/conditions/schema";
import { operatorVerb } from "@/lib/engine/describe/condition";
import { when } from "@/test/engine/builders";
import { comparisonOf, matchesMissing, splitComparison, withComparison, type Comparison } from "./comparison";
import { offeredGroups } from "./comparison-groups";

const choicesAt = (current: Comparison) =>
  offeredGroups("values", current).flatMap((group) => ("lead" in group ? group.lead : group.comparisons));

test("every operator, plain or negated, is at most two choices away and keeps its meaning", () => {
  expect(choicesAt("in")).toHaveLength(12);
  const offered = choicesAt("in").flatMap(choicesAt);
  for (const operator of OPERATORS) {
    for (const negate of [false, true]) {
      const comparison = comparisonOf(when("a", operator, undefined, { negate }));
      expect(offered).toContain(comparison);
      expect(choicesAt(comparison)).toContain(comparison);
      expect(operatorVerb(...splitComparison(comparison))).toBe(operatorVerb(operator, negate));
    }
  }
});

test("changing the operator keeps what still fits", () => {
  expect(withComparison(when("id", "eq", "007"), "not_in")).toMatchObject({
    attribute: "id",
    value: ["007"],
  });
  expect(withComparison(when("n", "in", ["5"], { caseInsensitive: true }), "gt")).toEqual(when("n", "gt", 5));
  expect(withComparison(when("n", "in", ["5", "6"]), "eq").value).toBeUndefined();
  expect(withComparison(when("n", "in", ["5"]), "in_cohort")).toEqual(when("", "in_cohort"));
});

test("the note on missing attributes follows the meaning", () => {
  expect(matchesMissing(when("a", "not_in"))).toBe(true);
  expect(matchesMissing(when("a", "gt", 1, { negate: true }))).toBe(true);
  expect(matchesMissing(when("a", "neq", 1, { negate: true }))).toBe(false);
});

test.each(["{oops", '{"var": 12345678901234567891}', "1e999"])("%s cannot be saved", (text) => {
  const { value, problem } = readJson(text);
  expect(problem).toBeDefined();
  expect(findUnstorable(value)).toBeDefined();
  expect(logicSchema.safeParse(value).success).toBe(false);
});

test.each(["", " ", "1,5", "1,500", "0x10", "Infinity"])("%j is no number", (text) =>
  expect(readNumber(text)).toBeUndefined(),
);
