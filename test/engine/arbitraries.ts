import fc from "fast-check";
import { LEVELS } from "@/lib/engine/level";
import type { SnapshotContent } from "@/lib/engine/snapshot/snapshot";
import { boost, flag, group, logger, NOW_MS, rule, weights, when } from "./builders";

// Every name comes from a small pool, so that references, cycles and matches are all common.
export const FLAG_KEYS = ["f0", "f1", "f2", "f3", "f4"];
export const LOGGER_NAMES = ["root", "a", "a.b", "a.b.c", "x"];

export const SEEDED = { seed: 20300613, numRuns: 300 };

const { constantFrom: oneOf } = fc;
const sometimes = <T>(arbitrary: fc.Arbitrary<T>) =>
  fc.oneof({ arbitrary: fc.constant(null), weight: 3 }, arbitrary);
const optional = <T>(arbitrary: fc.Arbitrary<T>) => sometimes(arbitrary).map((value) => value ?? undefined);
const keyed = <T extends { key: string }>(member: fc.Arbitrary<T>) =>
  fc.uniqueArray(member, { selector: ({ key }) => key, maxLength: 5, size: "max" });
const mostly = (value: boolean) => oneOf(value, value, value, value, value, !value);

const flagKey = oneOf(...FLAG_KEYS);
const segmentKey = oneOf("s0", "s1", "s2");
const groupKey = oneOf("g0", "g1", "g2");
const loggerName = oneOf(...LOGGER_NAMES);
const plan = oneOf("free", "pro", "Pro", "team");
const variantKey = oneOf("on", "off");
const level = oneOf(...LEVELS);

/** Conditions that name no flag or segment. */
export const plainCondition = fc
  .tuple(
    fc.oneof(
      fc.tuple(oneOf("user.plan"), oneOf("eq", "neq", "contains", "starts_with", "regex"), plan),
      fc.tuple(oneOf("user.plan"), oneOf("in", "not_in"), fc.array(plan, { maxLength: 3 })),
      fc.tuple(oneOf("user.age"), oneOf("gt", "gte", "lt", "lte"), fc.nat(4)),
      fc.tuple(oneOf("user.plan", "user.age"), oneOf("is_set", "is_not_set"), oneOf(undefined)),
    ),
    fc.record({ negate: optional(fc.boolean()), caseInsensitive: optional(fc.boolean()) }),
  )
  .map(([[attribute, operator, value], more]) => when(attribute, operator, value, more));

const condition = fc.oneof(
  { arbitrary: plainCondition, weight: 12 },
  {
    arbitrary: fc.tuple(oneOf("in_cohort", "not_in_cohort"), segmentKey).map((pair) => when("", ...pair)),
    weight: 4,
  },
  {
    arbitrary: fc.tuple(flagKey, variantKey).map(([key, variant]) => when(key, "flag_variant", variant)),
    weight: 2,
  },
  { arbitrary: oneOf(when("user.plan", "from_the_future")), weight: 1 },
);
const conditions = fc.array(condition, { maxLength: 2 });
const logic = fc.nat(4).map((age) => ({ ">": [{ var: "user.age" }, age] }));

export function rulesOf(conditionLists: typeof conditions) {
  const fields = fc.record({
    priority: fc.nat(2),
    conditions: conditionLists,
    logic: optional(logic),
    rolloutPercentage: optional(oneOf(0, 30, 70, 100)),
    stickyBy: optional(oneOf("account.key")),
    variantWeights: optional(fc.nat(3).map((on) => weights({ on, off: 1 }))),
  });
  return fc
    .array(fields, { maxLength: 4 })
    .map((rules) => rules.map((each, i) => rule({ ...each, id: `r${i}` })));
}

const anyFlag = fc
  .record({
    key: flagKey,
    enabled: mostly(true),
    killSwitch: mostly(false),
    dependsOn: sometimes(flagKey),
    holdoutId: sometimes(oneOf("h0", "h1")),
    environmentDefaultVariantKey: sometimes(variantKey),
    rules: rulesOf(conditions),
  })
  .map((fields) => flag(fields.key, fields));

const levels = {
  level: sometimes(level),
  environmentLevel: sometimes(level),
  rules: fc.array(fc.record({ conditions: fc.array(condition, { minLength: 1, maxLength: 2 }), level }), {
    maxLength: 1,
  }),
};

export const anyContent: fc.Arbitrary<SnapshotContent> = fc.record({
  environment: oneOf("production"),
  flags: keyed(anyFlag),
  segments: keyed(fc.record({ key: segmentKey, conditions, logic: sometimes(logic) })),
  holdouts: keyed(
    fc.record({
      key: oneOf("h0", "h1"),
      percentage: oneOf(0, 50, 100),
      stickyBy: sometimes(oneOf("account.key")),
    }),
  ),
  loggers: keyed(
    fc
      .record({ key: loggerName, ...levels, group: fc.option(groupKey) })
      .map((fields) => logger(fields.key, fields)),
  ),
  groups: keyed(
    fc
      .record({ key: groupKey, ...levels, parent: fc.option(groupKey) })
      .map((fields) => group(fields.key, fields)),
  ),
  boosts: keyed(
    fc
      .tuple(
        fc.oneof(fc.record({ logger: loggerName }), fc.record({ group: groupKey })),
        fc.record({
          key: oneOf("b0", "b1", "b2"),
          level,
          conditions,
          service: sometimes(oneOf("checkout", "search")),
          except: fc.array(loggerName, { maxLength: 1 }),
          expiresAt: oneOf(-1, 1, 2).map((hours) => new Date(NOW_MS + hours * 3_600_000).toISOString()),
        }),
      )
      .map(([target, fields]) => boost({ ...target, ...fields })),
  ),
});

export const anyContext = fc.record(
  {
    user: fc.record(
      {
        key: fc.nat(1000).map((n) => `u${n}`),
        plan: fc.oneof(plan, fc.array(plan, { maxLength: 2 })),
        age: fc.nat(4),
      },
      { requiredKeys: [] },
    ),
    account: fc.record({ key: fc.nat(1000) }),
  },
  { requiredKeys: ["user"] },
);

export const anyLevelQuery = fc.record({
  context: anyContext,
  service: optional(oneOf("checkout", "search")),
  codeLevel: fc.option(level),
});
