import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { isTruthy } from "@/lib/core/flags/truthy";
import { distance, imported, shares } from "./support";
import { clientFiles, contexts, unleashClient } from "./unleash-peer";

const rollout = (percent: number, parameters = {}, rest = {}) => ({
  name: "flexibleRollout",
  parameters: { rollout: String(percent), stickiness: "default", groupId: "f", ...parameters },
  ...rest,
});
const feature = (name: string, strategies: object[], rest = {}) => ({
  name,
  enabled: true,
  strategies,
  ...rest,
});
const among = (contextName: string, ...values: string[]) => ({
  constraints: [{ contextName, operator: "IN", values }],
});
const SPLIT = [
  { name: "blue", weight: 700 },
  { name: "green", weight: 300 },
];

describe("against Unleash's own SDK", () => {
  test("generated features give the same result for generated contexts", () => {
    const samples = fc.sample(contexts, { numRuns: 60, seed: 1 });
    const seen = { on: 0, off: 0, variant: 0, inexact: 0 };
    for (const file of fc.sample(clientFiles, { numRuns: 300, seed: 2 })) {
      const result = imported(file);
      const [ours, theirs] = [result.engine(), unleashClient(file)];
      expect(imported(file, {}, result.configuration).edits).toEqual([]);
      for (const { name } of file.features) {
        if (result.losses(name).length > 0) {
          seen.inexact += 1;
          continue;
        }
        for (const context of samples) {
          const value: any = ours.evaluate(name, context).value;
          const variant = theirs.getVariant(name, context);
          const enabled = theirs.isEnabled(name, context);
          const expected = [
            enabled,
            variant.enabled ? variant.name : enabled ? "on" : undefined,
            variant.payload,
          ];
          const actual = [
            isTruthy(value),
            value === true ? "on" : (value?.name ?? (isTruthy(value) ? value : undefined)),
            value?.payload,
          ];
          if (JSON.stringify(actual) !== JSON.stringify(expected))
            expect(actual, JSON.stringify({ name, context, file })).toEqual(expected);
          seen[variant.enabled ? "variant" : enabled ? "on" : "off"] += 1;
        }
      }
    }
    expect(Math.min(seen.on, seen.off, seen.variant)).toBeGreaterThan(3000);
    expect(seen.inexact).toBeLessThan(10);
  });

  test.each([
    ["a rollout by user", [rollout(25)], "userId"],
    ["a rollout by session, without a user", [rollout(25)], "sessionId"],
    ["a rollout by a field of one's own", [rollout(60, { stickiness: "tenant" })], "tenant"],
    ["a split inside a rollout", [rollout(40, {}, { variants: SPLIT })], "userId"],
    ["a split for everyone", [rollout(100, {}, { variants: SPLIT })], "sessionId"],
    ["two independent rollouts", [rollout(30), rollout(30, { groupId: "other" })], "userId"],
  ])("%s keeps its shares", (_name, strategies, field) => {
    const file = { features: [feature("f", strategies)] };
    const [ours, theirs] = [imported(file).engine(), unleashClient(file)];
    const expected = shares((id) => {
      const variant = theirs.getVariant("f", { [field]: id });
      return variant.enabled ? variant.name : variant.feature_enabled ? "on" : "off";
    });
    expect(
      distance(
        shares((id) => ours.evaluate("f", { [field]: id }).variantKey),
        expected,
      ),
    ).toBeLessThan(0.035);
  });

  test("a split for everyone stays on for a context without an id", () => {
    const engine = imported({ features: [feature("f", [rollout(100, {}, { variants: SPLIT })])] }).engine();
    expect(engine.evaluate("f", {}).value).toBe("blue");
  });
});

describe("what cannot be carried over is listed, and the flag arrives disabled", () => {
  const constrained = (constraint: object) => [
    { name: "default", constraints: [{ contextName: "x", ...constraint }] },
  ];

  test.each([
    [[{ name: "byMoonPhase" }], 'custom strategy "byMoonPhase"'],
    [[{ name: "applicationHostname", parameters: { hostNames: "a" } }], "applicationHostname"],
    [[rollout(50, { stickiness: "random" })], "at random"],
    [[rollout(10), rollout(50, {}, among("plan", "pro"))], "percentages overlapped"],
    [
      [rollout(50, {}, { variants: SPLIT.map((variant) => ({ ...variant, stickiness: "tenant" })) })],
      "one id for both",
    ],
    [[{ name: "default", segments: [9] }], "segment with the id 9"],
    [[{ name: "default", disabled: true }], "all its strategies are disabled"],
    [constrained({ operator: "SOUNDS_LIKE" }), "SOUNDS_LIKE"],
    [constrained({ operator: "REGEX", value: "(?<=a)b(" }), "not valid here"],
    [constrained({ operator: "NUM_GT", value: "many" }), "not a number"],
    [constrained({ operator: "DATE_AFTER", value: "2020-01-01T00:00:00Z" }), "compares the clock"],
  ])("case %#", (strategies, reason) => {
    const result = imported({
      features: [
        feature("f", strategies),
        feature("child", [], { dependencies: [{ feature: "f" }] }),
        feature("fine", []),
      ],
    });
    expect(result.losses("f").join()).toContain(reason);
    expect(result.losses("child").join()).toContain('depends on "f"');
    expect(["f", "child", "fine"].map((key) => result.engine().evaluate(key, {}).reason)).toEqual([
      "disabled",
      "disabled",
      "matched_rule",
    ]);
  });

  test("a strategy never loses a constraint and keeps the rest", () => {
    expect(
      imported({ features: [feature("f", constrained({ operator: "SOUNDS_LIKE" }))] }).flag("f").environments,
    ).toEqual({});
  });

  test("flags that share a rollout group, but not strategies for different people", () => {
    const apart = [
      rollout(10, { groupId: "c" }, among("plan", "free")),
      rollout(50, { groupId: "c" }, among("plan", "pro")),
    ];
    const result = imported({
      features: [feature("a", [rollout(10)]), feature("b", [rollout(10)]), feature("c", apart)],
    });
    expect(result.losses("a").join()).toContain('shares the rollout group "f" with "b"');
    expect(result.losses("c")).toEqual([]);
  });

  test("a name that cannot be a key", () => {
    const result = imported({
      features: [feature("new~ui", []), feature("new-ui", []), feature("bootstrap", [])],
    });
    expect(result.losses("new-ui-2").join()).toContain('"new~ui" cannot be a key');
    expect(result.losses("bootstrap-2")).toHaveLength(1);
    expect(result.losses("new-ui")).toEqual([]);
  });

  test("the notes say that buckets differ", () => {
    expect(
      imported({ features: [] })
        .notes.map((note) => note.message)
        .join(),
    ).toContain("buckets differ");
  });
});

describe("an export", () => {
  const exportOf = (environment: string, strategy: object, rest = {}) => ({
    features: [{ name: "f", description: "Faster checkout", type: "release", project: "default" }],
    featureStrategies: [{ featureName: "f", id: "0b9f1c1e-52a1", title: null, disabled: false, ...strategy }],
    featureEnvironments: [{ featureName: "f", name: "f", environment, enabled: true, variants: [] }],
    featureTags: [{ featureName: "f", tagType: "simple", tagValue: "payments" }],
    ...rest,
  });
  const withPayload = (value: string) =>
    rollout(100, {}, { variants: [{ name: "blue", weight: 1000, payload: { type: "string", value } }] });

  test("goes to its own environment, or to the chosen one", () => {
    const file = exportOf("production", rollout(100, {}, among("plan", "pro")));
    expect(imported(file).flag("f")).toMatchObject({
      description: "Faster checkout",
      tags: ["payments"],
      environments: { production: { enabled: true, rules: [{ id: "0b9f1c1e-52a1" }] } },
    });
    expect(Object.keys(imported(file, { environment: "staging" }).flag("f").environments)).toEqual([
      "staging",
    ]);
    expect(() => imported(exportOf("live", rollout(100)))).toThrow('no environment "live". Choose one of');
  });

  test("of a second environment changes nothing that the first serves", () => {
    const first = imported(exportOf("production", withPayload("old")));
    const second = imported(exportOf("staging", withPayload("new")), {}, first.configuration);
    expect(second.engine("production").evaluate("f", {}).value).toMatchObject({ payload: { value: "old" } });
    expect(second.engine("staging").evaluate("f", {}).value).toMatchObject({ payload: { value: "new" } });
  });

  test("leaves alone a flag that exists with a type too plain for it", () => {
    const first = imported(exportOf("production", rollout(100)));
    const second = imported(exportOf("staging", withPayload("new")), {}, first.configuration);
    expect(second.edits).toEqual([]);
    expect(second.notes[0]).toMatchObject({ effect: "skipped", flag: "f" });
  });

  test("names its segments only, so they must exist here", () => {
    const file = exportOf("development", rollout(100, {}, { segments: [3] }), {
      segments: [{ id: 3, name: "Beta testers" }],
    });
    expect(imported(file).losses("f").join()).toContain('Create a segment with the key "beta-testers"');
    const base = imported({
      dimmer: 1,
      segments: [{ key: "beta-testers", conditions: [{ attribute: "beta", operator: "is_set" }] }],
    });
    const engine = imported(file, {}, base.configuration).engine();
    expect([engine.evaluate("f", { beta: 1 }).value, engine.evaluate("f", {}).value]).toEqual([true, false]);
  });

  test("of a whole instance brings each environment that exists here", () => {
    const names = ["default", "staging", "production"];
    const result = imported({
      version: 4,
      features: [{ name: "f" }],
      featureStrategies: names.map((environment) => ({
        id: environment,
        featureName: "f",
        environment,
        strategyName: "default",
      })),
      featureEnvironments: names.map((environment) => ({ featureName: "f", environment, enabled: true })),
      segments: [{ id: 1, name: "Pro", ...among("plan", "pro") }],
      featureStrategySegments: [{ featureStrategyId: "production", segmentId: 1 }],
    });
    expect(["staging", "production"].map((key) => result.engine(key).evaluate("f", {}).value)).toEqual([
      true,
      false,
    ]);
    expect(result.engine("production").evaluate("f", { plan: "pro" }).value).toBe(true);
    expect(result.notes).toContainEqual(
      expect.objectContaining({ effect: "skipped", environment: "default" }),
    );
  });
});
