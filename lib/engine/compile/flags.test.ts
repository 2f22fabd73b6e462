import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { anyContent, FLAG_KEYS, LOGGER_NAMES, SEEDED } from "@/test/engine/arbitraries";
import { engineOf, flag, flagWhen, inSegment, rule, segment, users, when } from "@/test/engine/builders";
import { OPERATORS } from "../conditions/operators";
import type { SnapshotContent, SnapshotFlag } from "../snapshot/snapshot";

const PRO = { user: { key: "u1", plan: "pro" } };
const isPro = when("user.plan", "eq", "pro");
const unknown = when("user.plan", "sounds_like", "pro");
const on = (key: string, fields: Partial<SnapshotFlag> = {}) =>
  flag(key, { environmentDefaultVariantKey: "on", ...fields });
const reasonOf = (content: Partial<SnapshotContent>, key = "f") =>
  engineOf(content).evaluate(key, PRO).reason;

describe("the steps", () => {
  test("apply in order, and all before the rules serve the safe value", () => {
    const holdouts = [{ key: "all", percentage: 100, stickyBy: null }];
    let f = on("f", {
      killSwitch: true,
      enabled: false,
      dependsOn: "gone",
      holdoutId: "all",
      rules: [rule()],
    });
    const steps: [Partial<SnapshotFlag>, string, boolean][] = [
      [{}, "kill_switch", false],
      [{ killSwitch: false }, "disabled", false],
      [{ enabled: true }, "dep_unmet", false],
      [{ dependsOn: null }, "holdout", false],
      [{ holdoutId: null }, "matched_rule", true],
      [{ rules: [] }, "default", true],
      [{ environmentDefaultVariantKey: null }, "default", false],
    ];
    for (const [change, reason, value] of steps) {
      f = { ...f, ...change };
      expect(engineOf({ flags: [f], holdouts }).evaluate("f", PRO)).toEqual({
        variantKey: value ? "on" : "off",
        value,
        reason,
        ruleId: reason === "matched_rule" ? "rule" : null,
      });
    }
    expect(engineOf({}).evaluate("constructor", PRO)).toEqual({
      variantKey: null,
      value: null,
      reason: "missing",
      ruleId: null,
    });
  });

  test("rules go by priority descending, then id, and pass on those outside their percentage", () => {
    const rules = [
      rule({ id: "a" }),
      rule({ id: "c", priority: 5 }),
      rule({ id: "b", priority: 5 }),
      rule({ id: "z", priority: 9, rolloutPercentage: 0 }),
    ];
    expect(engineOf({ flags: [flag("f", { rules })] }).evaluate("f", PRO).ruleId).toBe("b");
  });

  test("a holdout keeps the same contexts out of every flag", () => {
    const holdouts = [{ key: "h", percentage: 30, stickyBy: null }];
    const engine = engineOf({ holdouts, flags: [on("a", { holdoutId: "h" }), on("b", { holdoutId: "h" })] });
    const heldOut = (key: string) =>
      users(1000).filter((user) => engine.evaluate(key, user).reason === "holdout");
    expect(heldOut("a")).toEqual(heldOut("b"));
    expect(heldOut("a").length / 1000).toBeCloseTo(0.3, 1);
  });

  test("a result cannot be changed by its caller", () => {
    const variants = [{ key: "off", value: { limits: [1] } }];
    const { value } = engineOf({ flags: [flag("f", { variants })] }).evaluate("f", PRO);
    expect(() => (value as { limits: number[] }).limits.push(2)).toThrow(TypeError);
    expect(Object.isFrozen(variants[0]!.value)).toBe(false);
  });
});

describe("dependencies", () => {
  test.each(
    [false, 0, "", null, [], {}, true, 1, "off", [0], { a: null }].map(
      (value, i) => [value, i >= 6] as const,
    ),
  )("on the value %j are met: %s", (value, met) => {
    const flags = [on("f", { dependsOn: "g" }), flag("g", { variants: [{ key: "off", value }] })];
    expect(reasonOf({ flags })).toBe(met ? "default" : "dep_unmet");
  });

  test("are unmet by a disabled flag, even if its safe value is truthy", () => {
    const flags = [on("f", { dependsOn: "g" }), flag("g", { enabled: false, defaultVariantKey: "on" })];
    expect(reasonOf({ flags })).toBe("dep_unmet");
  });

  test("a cycle stops its members, however it is formed", () => {
    const flags = [
      on("self", { dependsOn: "self" }),
      on("a", { dependsOn: "b" }),
      flagWhen("b", inSegment("s")),
      on("outside", { dependsOn: "a" }),
    ];
    const segments = [segment("s", when("a", "flag_variant", "on"))];
    expect(flags.map(({ key }) => reasonOf({ flags, segments }, key))).toEqual([
      "cycle",
      "cycle",
      "cycle",
      "dep_unmet",
    ]);
  });

  test("flag_variant tests what another flag serves to the same context", () => {
    const flags = [
      flagWhen("g", isPro),
      flagWhen("f", when("g", "flag_variant", ["on"])),
      flagWhen("h", when("gone", "flag_variant", "on")),
    ];
    const engine = engineOf({ flags });
    expect([PRO, {}].map((context) => engine.evaluate("f", context).value)).toEqual([true, false]);
    expect(engine.evaluate("h", PRO).reason).toBe("default");
  });

  test("a chain of 20,000 flags does not overflow the stack", () => {
    const flags = Array.from({ length: 20_000 }, (_, i) =>
      i === 0 ? flagWhen("f0", isPro) : on(`f${i}`, { dependsOn: `f${i - 1}` }),
    );
    const engine = engineOf({ flags: flags.reverse() });
    expect([PRO, {}].map((context) => engine.evaluate("f19999", context).reason)).toEqual([
      "default",
      "dep_unmet",
    ]);
  });

  test("200 stacked diamonds are walked once, not 2^200 times", () => {
    const segments = [segment("a0", isPro), segment("b0", isPro)];
    for (let i = 1; i <= 200; i++) {
      for (const side of "ab")
        segments.push(segment(side + i, inSegment(`a${i - 1}`), inSegment(`b${i - 1}`)));
    }
    let reads = 0;
    const user = Object.defineProperty({}, "plan", { get: () => (reads++, "pro") });
    expect(
      engineOf({ segments, flags: [flagWhen("f", inSegment("a200"))] }).evaluate("f", { user }).value,
    ).toBe(true);
    expect(reads).toBeLessThan(20);
  });
});

describe("segments", () => {
  test("may name other segments", () => {
    const segments = [segment("pro", isPro), segment("others", when("", "not_in_cohort", "pro"))];
    const engine = engineOf({ segments, flags: [flagWhen("f", inSegment("others"))] });
    expect([PRO, {}].map((context) => engine.evaluate("f", context).value)).toEqual([false, true]);
  });

  test.each([segment("s"), segment("s", when("user.key", "in", []))])("match nobody when empty", (empty) => {
    expect(reasonOf({ segments: [empty], flags: [flagWhen("f", inSegment("s"))] })).toBe("default");
  });
});

describe("what cannot be evaluated", () => {
  test.each<[string, SnapshotFlag]>([
    ["an unknown operator", flagWhen("f", unknown)],
    ["an unknown operator inside a negated segment", flagWhen("f", when("", "not_in_cohort", "future"))],
    ["an unknown operator in a flag that is named", flagWhen("f", when("future", "flag_variant", "off"))],
    ["not_in without a list", flagWhen("f", when("user.plan", "not_in", "free"))],
    ["an invalid pattern", flagWhen("f", when("user.plan", "regex", "("))],
    ["a missing segment", flagWhen("f", when("", "not_in_cohort", "gone"))],
    ["a segment that names itself", flagWhen("f", inSegment("loop"))],
    ["a missing holdout", flag("f", { holdoutId: "gone" })],
    ["a missing variant", flag("f", { rules: [rule({ variantKey: "gone" })] })],
    ["malformed rules", flag("f", { rules: [null as never] })],
  ])("%s serves the safe value, and leaves other flags alone", (_, bad) => {
    const engine = engineOf({
      flags: [
        { ...bad, environmentDefaultVariantKey: "on" },
        flagWhen("future", unknown),
        flagWhen("good", isPro),
      ],
      segments: [segment("future", unknown), segment("loop", inSegment("loop"))],
    });
    expect(engine.evaluate("f", PRO)).toEqual({
      variantKey: "off",
      value: false,
      reason: "unsupported",
      ruleId: null,
    });
    expect(engine.evaluate("good", PRO).value).toBe(true);
  });

  test("an unknown operator that is not reached does no harm", () => {
    const rules = [
      rule({ id: "a", conditions: [when("user.plan", "eq", "free"), unknown] }),
      rule({ id: "b" }),
      rule({ id: "c", conditions: [unknown] }),
    ];
    expect(engineOf({ flags: [flag("f", { rules })] }).evaluate("f", PRO).ruleId).toBe("b");
  });

  test("a getter in the context may throw, or evaluate another flag", () => {
    const engine = engineOf({ flags: [flagWhen("f", isPro, when("user.key", "eq", "u1"))] });
    const withPlan = (get: () => unknown) => ({
      user: Object.defineProperty({ key: "u1" }, "plan", { get }),
    });
    expect(
      engine.evaluate(
        "f",
        withPlan(() => JSON.parse("{")),
      ).reason,
    ).toBe("unsupported");
    expect(
      engine.evaluate(
        "f",
        withPlan(() => (engine.evaluate("f", { user: {} }), "pro")),
      ).value,
    ).toBe(true);
  });

  test("nothing throws, for any context and with any field of the snapshot replaced by junk", () => {
    const junk = fc.anything({ withDate: true, withBigInt: true, withNullPrototype: true, maxDepth: 2 });
    const places = (value: any): [any, string][] =>
      typeof value === "object" && value
        ? Object.keys(value).flatMap((key) => [[value, key] as [any, string], ...places(value[key])])
        : [];
    fc.assert(
      fc.property(
        anyContent,
        fc.nat(),
        fc.oneof(fc.jsonValue({ maxDepth: 2 }), fc.constantFrom(null, ...OPERATORS)),
        junk,
        (sound, at, replacement, value) => {
          const content = structuredClone(sound);
          const all = places(content);
          const [holder, key] = all[at % all.length]!;
          holder[key] = replacement;
          const engine = engineOf(content);
          for (const context of [
            value,
            { user: value },
            { user: { key: value, plan: value, age: value } },
          ] as never[]) {
            for (const flagKey of FLAG_KEYS)
              expect(engine.evaluate(flagKey, context)).toHaveProperty("reason");
            for (const name of LOGGER_NAMES)
              expect(engine.levelFor(name, { context })).toHaveProperty("level");
          }
        },
      ),
      { ...SEEDED, numRuns: 1000 },
    );
  });
});
