import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import type { Context } from "@/lib/base/json";
import { LIMITS } from "@/lib/base/limits";
import type { Condition } from "@/lib/engine/conditions/condition";
import { anyContext, plainCondition, rulesOf, SEEDED } from "@/test/engine/arbitraries";
import { engineOf, flag, inSegment, rule, weights, when } from "@/test/engine/builders";
import { flagSchema, type Flag } from "../flag";
import { segmentSchema } from "../segment";
import { findWarnings } from "./find";
import { Reported } from "./reported";
import { flagRuleSet, ruleSetsOf, type CheckedRule, type RuleSet } from "./rule-sets";

const PEOPLE = Array.from({ length: 30 }, (_, n) => ({
  user: { key: `u${n}`, plan: n % 2 ? "pro" : "free", tags: ["a"], nickname: null },
  properties: { region: "eu" },
  country: "NZ",
}));
const SEGMENTS = [
  { key: "giants", conditions: [when("user.plan", "eq", "enterprise")] },
  { key: "listed", conditions: [when("user.key", "in", ["nobody"])] },
  { key: "empty", conditions: [] },
].map((one) => segmentSchema.parse(one));

interface Given {
  contexts?: Context[];
  shapes?: string[];
  readElsewhere?: boolean;
  pause?: () => undefined;
}

function warningsOf(
  sets: RuleSet[],
  { contexts = PEOPLE, shapes = [], readElsewhere = false, pause }: Given = {},
) {
  const reported = new Reported(shapes.map((attribute) => ({ attribute, type: "string" })));
  for (const context of contexts) reported.add(context);
  return findWarnings(sets, {
    reported: new Map([["production", reported]]),
    segments: new Map(SEGMENTS.map((one) => [one.key, one])),
    isReadElsewhere: async () => readElsewhere,
    pause,
  });
}

const setOf = (...rules: Partial<CheckedRule>[]): RuleSet => ({
  kind: "flag",
  key: "f",
  environment: "production",
  rules: rules.map((one) => ({ conditions: [], ...one })),
});
const only = (...conditions: Condition[]) => ({ conditions });
const codesOf = async (one: Partial<CheckedRule>, given?: Given) =>
  (await warningsOf([setOf(one)], given)).map(({ code }) => code);
const split = { variantWeights: weights({ on: 1, off: 1 }) };

test.each([
  ["plan", "user.plan"],
  ["user.paln", "user.plan"],
  ["User.Plan", "user.plan"],
  ["Plan", "user.plan"],
  ["user.country", "country"],
  ["userId", "user.key"],
  ["user.id", "user.key"],
  ["account.key", undefined],
  ["shoe_size", undefined],
])("%s is not reported, and may mean %s", async (attribute, suggestion) => {
  const warnings = await warningsOf([setOf(only(when(attribute, "neq", "x")))]);
  expect(warnings.map((one) => [one.code, one.attribute, one.suggestion])).toEqual([
    ["unknown_attribute", attribute, suggestion],
  ]);
});

test.each<[string, Partial<CheckedRule>, string]>([
  ["an attribute in JSON Logic", { logic: { "==": [{ var: "plan" }, "pro"] } }, "unknown_attribute"],
  ["a sticky attribute", { rolloutPercentage: 5, stickyBy: "account.key" }, "unknown_attribute"],
  ["a value that nobody has", only(when("user.plan", "eq", "Pro")), "no_match"],
  ["a contradiction", only(when("user.plan", "eq", "pro"), when("user.plan", "eq", "free")), "no_match"],
  ["a segment that holds nobody seen", only(inSegment("giants")), "no_match"],
  ["a segment without conditions", only(inSegment("empty")), "no_match"],
  [
    "a wrong value beside a time",
    only(when("$now", "after", "2099-01-01"), when("country", "eq", "nz")),
    "no_match",
  ],
])("warns of %s", async (_, one, code) => expect(await codesOf(one)).toEqual([code]));

test.each<[string, Partial<CheckedRule>, Given?]>([
  ["a sound rule", only(when("user.plan", "eq", "pro"))],
  ["an environment without reports", only(when("plan", "eq", "pro")), { contexts: [] }],
  ["a small sample", only(when("user.plan", "eq", "team")), { contexts: PEOPLE.slice(0, 5) }],
  ["an attribute reported without values", only(when("user.plan", "eq", "team")), { shapes: ["user.plan"] }],
  ["an attribute that other rules rely on", only(when("user.phone", "eq", "1")), { readElsewhere: true }],
  ["a credential", only(when("request.authorization", "is_set"))],
  ["ids outside the sample", only(when("user.key", "in", ["x", "y"]), when("country", "eq", "DE"))],
  ["a segment of such ids", only(inSegment("listed"))],
  ["a time to come", only(when("$now", "after", "2099-01-01"))],
  ["the service", only(when("service.key", "eq", "billing"))],
  ["another flag's variant", only(when("other", "flag_variant", "on"))],
  [
    "an entity, a list's item and a null",
    only(when("user", "is_set"), when("user.tags.0", "eq", "a"), when("user.nickname", "is_not_set")),
  ],
  ["a field where Unleash looks", only(when("region", "eq", "eu", { lookup: "unleash" }))],
  ["an item in JSON Logic", { logic: { some: [{ var: "user.tags" }, { "!": { var: "name" } }] } }],
  ["a half-typed condition", only(when("use", "in"))],
  ["a rollout that reaches nobody yet", { ...only(when("country", "eq", "NZ")), rolloutPercentage: 0 }],
  ["a rule that the change leaves alone", { ...only(when("plan", "eq", "pro")), untouched: true }],
])("says nothing of %s", async (_, one, given) => expect(await codesOf(one, given)).toEqual([]));

test.each<[string, Partial<CheckedRule>, Partial<CheckedRule>, RegExp | null]>([
  ["a rule for everyone", {}, only(when("country", "eq", "NZ")), /unreachable: rule 1/],
  ["a split for everyone", split, only(when("country", "eq", "NZ")), /only a context without an id/],
  ["a partial split", { ...split, rolloutPercentage: 99 }, only(when("country", "eq", "NZ")), null],
  ["a split, as its fallback", split, {}, null],
  ["a split, for those without an id", split, only(when("user.key", "is_not_set")), null],
])("a rule under %s", async (_, earlier, later, message) => {
  expect(await warningsOf([setOf(earlier, later)], { contexts: [] })).toMatchObject(
    message ? [{ code: "shadowed", rule: { position: 2 }, message: expect.stringMatching(message) }] : [],
  );
});

test("the engine never reaches a rule that is called shadowed, nor matches one that matches nobody", async () => {
  const contexts = fc.sample(anyContext, { ...SEEDED, numRuns: 100 });
  const called = { shadowed: 0, no_match: 0, unknown_attribute: 0, flag_off: 0, givenAnId: 0 };
  await fc.assert(
    fc.asyncProperty(rulesOf(fc.array(plainCondition, { maxLength: 2 })), async (rules) => {
      const draft = { key: "f", environments: { production: { enabled: true, rules } } } as unknown as Flag;
      const engine = engineOf({ flags: [flag("f", { rules })] });
      for (const { code, message, rule } of await warningsOf([flagRuleSet(null, draft, "production")], {
        contexts,
      })) {
        const spared = /without (an id|account\.key)/.exec(message)?.[1];
        called[spared ? "givenAnId" : code]++;
        const reaching = contexts
          .filter(({ user, account }) => !spared || (spared === "an id" ? user.key : account) !== undefined)
          .filter((context) => engine.evaluate("f", context).ruleId === rule?.id);
        expect(reaching).toEqual([]);
      }
    }),
    { ...SEEDED, numRuns: 1000 },
  );
  for (const count of [called.shadowed, called.givenAnId, called.no_match]) expect(count).toBeGreaterThan(20);
});

describe("a change to a flag", () => {
  const variants = [true, false].map((value) => ({ key: value ? "on" : "off", value }));
  const flagWith = (production: object | null) =>
    production &&
    flagSchema.parse({
      key: "f",
      type: "boolean",
      variants,
      defaultVariantKey: "off",
      environments: { production },
    });
  const rollout = { rules: [rule({ rolloutPercentage: 25 })] };
  const wrong = { rules: [rule(only(when("plan", "eq", "pro")))] };
  const on = { enabled: true };

  test.each([
    ["a rollout while it is off", {}, rollout, ["flag_off"]],
    [
      "a rollout while it is killed",
      { ...on, killSwitch: true },
      { ...on, killSwitch: true, ...rollout },
      ["flag_off"],
    ],
    ["a default while it is off", {}, { defaultVariantKey: "on" }, ["flag_off"]],
    ["a new flag with a rollout", null, rollout, ["flag_off"]],
    ["a new flag with a plain rule", null, { rules: [rule()] }, []],
    ["a rollout that turns it on", {}, { ...on, ...rollout }, []],
    ["a rule removed while it is off", rollout, {}, []],
    ["turning a wrong rule on", wrong, { ...on, ...wrong }, ["unknown_attribute"]],
    ["turning a wrong rule off", { ...on, ...wrong }, wrong, []],
    ["killing a wrong rule", { ...on, ...wrong }, { ...on, ...wrong, killSwitch: true }, []],
  ])("%s", async (_, before, after, codes) => {
    const sets = ruleSetsOf({ kind: "flag", key: "f", before: flagWith(before), after: flagWith(after) });
    expect((await warningsOf(sets)).map(({ code }) => code)).toEqual(codes);
  });
});

test("a very large change gets a bounded list", async () => {
  const sets = Array.from({ length: 1000 }, () => setOf(only(when("plan", "eq", "pro"))));
  expect(await warningsOf(sets)).toHaveLength(LIMITS.warningsPerChange);
});

const hundred = <Item>(make: (n: number) => Item) => Array.from({ length: 100 }, (_, n) => make(n));

test.each([
  ["pair of rules", hundred((n) => only(when("user.key", "eq", `u${n}`))), (100 * 99) / 2],
  ["attribute", [{ logic: { and: hundred((n) => ({ var: `unknown${n}` })) } }], 100],
])("a server can go on answering after each %s", async (_, rules, steps) => {
  const pause = vi.fn(() => undefined);
  await warningsOf([setOf(...rules)], { pause });
  expect(pause.mock.calls.length).toBeGreaterThanOrEqual(steps);
});
