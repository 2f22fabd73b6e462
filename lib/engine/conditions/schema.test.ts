import { describe, expect, test } from "vitest";
import { LIMITS } from "@/lib/base/limits";
import { flagSchema } from "@/lib/features/flags/model/flag";
import { when } from "@/test/engine/builders";
import { conditionSchema, logicSchema } from "./schema";

const issuesOf = (schema: { safeParse(input: unknown): any }, input: unknown) =>
  (schema.safeParse(input).error?.issues ?? []).map(
    ({ path, message }: any) => `${path.join(".")}: ${message}`,
  );

describe("a condition", () => {
  test.each([
    [when("a", "not_in", "x"), /^value: not_in takes a list/],
    [when("a", "not_in"), /^value: not_in takes a list/],
    [when("a", "neq", ["x"]), /^value: neq takes one value/],
    [when("a", "eq", null), /^value: Enter a value/],
    [when("a", "in", ["x", {}]), /^value\.1: A value is text/],
    [when("a", "in", Array(LIMITS.listLength + 1).fill("x")), /^value: A list has at most/],
    [when("a", "contains", ""), /^value: Enter the text/],
    [when("a", "ends_with", ["x", ""]), /^value\.1: Enter the text/],
    [when("a", "regex", "(?=a)"), /^value: This is not a valid RE2/],
    [when("a", "regex", "a".repeat(LIMITS.regexLength + 1)), /^value: A regular expression has at most/],
    [when("a", "gt", ""), /^value: Enter a number/],
    [when("a", "after", "2025-06-13T11:55:00.000CET"), /^value: Use a date/],
    [when("a", "semver_gte", "1.x"), /^value: Enter a version/],
    [when("a", "in_cidr", ["10.0.0.0/8", "10.0.0.0/33"]), /^value\.1: "10.0.0.0\/33" is not/],
    [when("", "in_cohort"), /^value: Choose a segment/],
    [when(" ", "is_set"), /^attribute: Name an attribute/],
    [when("", "flag_variant", "on"), /^attribute: Choose a flag/],
    [when("$now", "eq", 1), /^attribute: \$now works only/],
    [when("a", "like", 1), /^operator: An operator is one of/],
  ])("is refused, with the cause at its field (%#)", (condition, issue) => {
    expect(issuesOf(conditionSchema, condition)).toEqual([expect.stringMatching(issue)]);
  });

  test.each([
    when("a", "in", []),
    when("a", "gt", "42"),
    when("a", "is_set"),
    when("", "in_cohort", "s"),
    when("a", "before", "$now"),
  ])("is accepted as it is: %j", (condition) => expect(conditionSchema.parse(condition)).toEqual(condition));
});

test.each([
  [{ and: [true, { eval: "1" }] }, /"eval" is not a JSON Logic operator/],
  [{ var: "a", "!": true }, /one operator/],
  ['{"var": "a"}', /not text/],
  [{ in: ["a", "x".repeat(LIMITS.logicBytes)] }, /at most 64 KiB/],
])("JSON Logic is checked (%#)", (logic, issue) => {
  expect(issuesOf(logicSchema, logic)).toEqual([expect.stringMatching(issue)]);
});

test.each([
  ["boolean", true, "true"],
  ["string", "", 1],
  ["multivariate", "control", null],
  ["numeric", 0.5, "1"],
  ["duration", "PT30S", "30s"],
  ["string_list", ["a"], ["a", 1]],
  ["json", null, { text: "é".repeat(LIMITS.variantValueBytes / 2) }],
])("a %s flag's values must fit", (type, good, bad) => {
  const variants = [
    { key: "good", value: good },
    { key: "bad", value: bad },
  ];
  expect(issuesOf(flagSchema, { key: "f", type, variants, defaultVariantKey: "good" })).toEqual([
    expect.stringMatching(/^variants\.1\.value: /),
  ]);
});
