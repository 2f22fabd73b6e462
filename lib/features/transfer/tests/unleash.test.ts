import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { isTruthy } from "@/lib/engine/conditions/logic/truthy";
import { imported } from "./support";
import { clientFiles, contexts, feature, rollout, SPLIT, unleashClient } from "./unleash-peer";

const among = (contextName: string, ...values: string[]) => ({
  constraints: [{ contextName, operator: "IN", values }],
});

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

  test("a field under properties counts as one at the top, also in a segment", () => {
    const constraints = [{ contextName: "country", operator: "NOT_IN", values: ["XX"] }];
    const engine = imported({
      features: [
        feature("f", [{ name: "default", constraints }]),
        feature("g", [{ name: "default", segments: [1] }]),
      ],
      segments: [{ id: 1, constraints }],
    }).engine();
    const contexts = [
      { properties: { country: "XX" } },
      { properties: { country: "NZ" } },
      { country: "NZ", properties: { country: "XX" } },
    ];
    for (const key of ["f", "g"])
      expect(contexts.map((context) => engine.evaluate(key, context).value)).toEqual([false, true, true]);
  });

  test("a dependency on the variant disabled holds where the parent is on without one", () => {
    const parent = feature("parent", [
      rollout(100, {}, { ...among("plan", "pro"), variants: SPLIT }),
      rollout(100, {}, among("plan", "free")),
    ]);
    const engine = imported({
      features: [parent, feature("f", [], { dependencies: [{ feature: "parent", variants: ["disabled"] }] })],
    }).engine();
    expect(["pro", "free", "none"].map((plan) => engine.evaluate("f", { plan }).value)).toEqual([
      false,
      true,
      false,
    ]);
  });

  test("a feature without enabled is off, and a bad address costs only itself: both are noted", () => {
    const addresses = { name: "remoteAddress", parameters: { IPs: "10.0.0.1, 10.0.0.300" } };
    const result = imported({ features: [{ name: "f", strategies: [] }, feature("g", [addresses])] });
    expect(
      ["f", "g"].map((key) => result.engine().evaluate(key, { remoteAddress: "10.0.0.1" }).reason),
    ).toEqual(["disabled", "matched_rule"]);
    const noteOn = (key: string) => result.notes.find(({ flag }) => flag === key)?.message;
    expect(noteOn("f")).toContain('does not say "enabled"');
    expect(noteOn("g")).toContain('"10.0.0.300"');
    expect(() => imported({ features: [{ name: "f", environments: [] }] })).toThrow("admin API");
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
    [
      [rollout(50, {}, { variants: SPLIT.map((variant) => ({ ...variant, stickiness: "random" })) })],
      "at random",
    ],
    [[rollout(50, { stickiness: "default " })], "spaces around it"],
    [undefined as any, "no list of strategies"],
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

  test("a name that cannot be a key", () => {
    const result = imported({
      features: [feature("new~ui", []), feature("new-ui", []), feature("bootstrap", [])],
    });
    expect(result.losses("new-ui-2").join()).toContain('"new~ui" cannot be a key');
    expect(result.losses("bootstrap-2")).toHaveLength(1);
    expect(result.losses("new-ui")).toEqual([]);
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
