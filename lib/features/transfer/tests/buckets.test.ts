import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { compileSnapshot } from "@/lib/engine/compile/compile";
import { explainFlag } from "@/lib/engine/explain/explain-flag";
import { glanceAt } from "@/lib/features/flags/model/describe/glance";
import { applyDraft, redraft } from "@/lib/features/flags/model/drafts/flag-draft";
import { rebaseDraft } from "@/lib/features/flags/model/drafts/merge";
import { simulate } from "@/lib/features/flags/model/impact/simulate";
import { findUnreachableRules } from "@/lib/features/flags/model/unreachable";
import { KINDS } from "@/lib/features/kinds";
import { applyEdits, type Configuration } from "@/lib/kernel/model/configuration";
import { describeEdit } from "@/lib/kernel/model/describe";
import { projectSnapshot } from "@/lib/kernel/model/project";
import { exportConfiguration } from "../model/export";
import { flagd } from "./flagd-peer";
import { IDS, imported } from "./support";
import { answerOf, feature, rollout, SPLIT, unleashClient } from "./unleash-peer";

const pick = <T>(...values: T[]) => fc.constantFrom(...values);
const v = (name: string) => ({ var: name });

const withRules = (flag: any, change: (rule: any) => object) => {
  const { development } = flag.environments;
  const rules = development.rules.map((rule: any) => ({ ...rule, ...change(rule) }));
  return { ...flag, environments: { development: { ...development, rules } } };
};
const edited = (configuration: Configuration, key: string, change: (rule: any) => object) =>
  applyEdits(configuration, [{ kind: "flag", key, after: withRules(configuration.flag.get(key), change) }]);
const engineOf = (configuration: Configuration) =>
  compileSnapshot(projectSnapshot(configuration, "development"));

describe("Unleash", () => {
  const stickiness = pick("default", "default", "userId", "sessionId", "tenant");
  const variants = fc.oneof(
    fc.constant([]),
    fc
      .record({
        weights: pick([500, 500], [334, 333, 333], [1, 0, 999], [1, 2, 4], [0, 1000], [25, 50, 25, 7]),
        stickiness: fc.option(stickiness, { nil: undefined }),
        overridden: fc.subarray(IDS.slice(0, 20)),
      })
      .map(({ weights, stickiness, overridden }) =>
        weights.map((weight, index) => ({
          name: ["blue", "green", "red", "blue"][index],
          weight,
          stickiness,
          overrides: index === 1 ? [{ contextName: "userId", values: overridden }] : [],
        })),
      ),
  );
  const groupId = pick<unknown>("shared", "shared", "Größe 東京", " spaced ", "", undefined, 7);
  const strategy = fc
    .record({
      name: pick(
        "flexibleRollout",
        "flexibleRollout",
        "gradualRolloutUserId",
        "gradualRolloutSessionId",
        "default",
      ),
      percent: fc.oneof(fc.integer({ min: 0, max: 100 }), pick(0, 100, 12.5)),
      stickiness,
      groupId,
      variants,
      constraints: fc.subarray(
        [
          { contextName: "plan", operator: "NOT_IN", values: ["free"] },
          { contextName: "seats", operator: "NUM_EQ", value: "1", inverted: true },
          { contextName: "version", operator: "SEMVER_LT", value: "2.0.0", inverted: true },
        ],
        { maxLength: 2 },
      ),
      segments: pick([], [], [1]),
    })
    .map(({ percent, stickiness, groupId, ...rest }) => ({
      ...rest,
      parameters: { rollout: String(percent), percentage: percent, stickiness, groupId },
    }));
  const segments = [
    {
      id: 1,
      name: "Teams",
      constraints: [{ contextName: "seats", operator: "NUM_EQ", value: "2", inverted: true }],
    },
  ];
  const generated = (strategies: number, numRuns: number) => ({
    segments,
    features: fc
      .sample(
        fc.record({ strategies: fc.array(strategy, { minLength: 1, maxLength: strategies }), variants }),
        { numRuns, seed: 3 },
      )
      .map((rest, index) => ({ name: `f${index}`, enabled: true, ...rest })),
  });

  // Each has every id that a generated variant may stick to, since Unleash would otherwise draw at random.
  const people = IDS.map((id, index) => ({
    userId: index % 5 === 4 ? undefined : index % 11 === 10 ? index : id,
    sessionId: `s-${id}`,
    properties: {
      tenant: index % 7 === 6 ? index : `t-${id}`,
      plan: ["free", "pro", "team"][index % 3],
      seats: index % 4,
      version: ["1.9.0", "2.1.0", "1.2.3.4", "1.01.0"][(index >> 2) % 4],
    },
  }));
  const SHAPES = [
    (person: any) => person,
    ({ properties, ...ids }: any) => ({ ...ids, ...properties }),
    ({ userId, ...rest }: any) => ({ ...rest, targetingKey: userId }),
  ];

  function compare(file: any, configuration: Configuration) {
    const [ours, theirs] = [engineOf(configuration), unleashClient(file)];
    const seen: Record<string, number> = {};
    for (const { name, strategies, variants } of file.features) {
      const needsUser = JSON.stringify([strategies, variants]).includes('"stickiness":"userId"');
      for (const person of people) {
        if (needsUser && person.userId === undefined) continue;
        const expected = theirs.answer(name, person);
        seen[expected] = (seen[expected] ?? 0) + 1;
        for (const context of SHAPES.map((shape) => shape(person))) {
          const actual = answerOf(ours.evaluate(name, context).value);
          if (actual !== expected)
            expect(actual, JSON.stringify({ context, strategies, variants })).toBe(expected);
        }
      }
    }
    return seen;
  }

  test("everyone keeps their answer, with a flat context, with properties, and known by targetingKey", () => {
    const file = generated(3, 150);
    const result = imported(file);
    expect(result.notes.filter(({ effect }) => effect !== "info")).toEqual([]);
    const seen = compare(file, result.configuration);
    for (const answer of ["on", "off", "blue", "green", "red"]) expect(seen[answer]).toBeGreaterThan(500);
    expect(imported(file, {}, result.configuration).edits).toEqual([]);
  });

  test.each([0, 1, 37, 62.5, 100])("also after the percentage is set to %d here", (percent) => {
    const file = generated(1, 60);
    let { configuration } = imported(file);
    for (const { name, strategies } of file.features) {
      const [{ name: kind, parameters }] = strategies as any[];
      if (kind === "default") continue;
      const { rules } = configuration.flag.get(name)!.environments.development!;
      expect(rules.filter(({ id }) => !id.includes("override"))).toHaveLength(1);
      configuration = edited(configuration, name, () => ({ rolloutPercentage: percent }));
      Object.assign(parameters, { rollout: String(percent), percentage: percent });
    }
    compare(file, configuration);
  });

  test("also after a variant's weight is raised here, in whatever unit", () => {
    const weighted = (blue: number) => ({
      features: [
        feature("f", [
          rollout(
            100,
            {},
            {
              variants: [
                { name: "blue", weight: blue },
                { name: "green", weight: 1000 - blue },
              ],
            },
          ),
        ]),
      ],
    });
    const variantWeights = [
      { variantKey: "blue", weight: 1 },
      { variantKey: "green", weight: 3 },
    ];
    compare(
      weighted(250),
      edited(imported(weighted(0)).configuration, "f", () => ({ variantWeights })),
    );
  });

  test("variants stick to the address when there is no other id, and a named id is needed even at 100%", () => {
    const file = {
      features: [
        feature("f", [], { variants: SPLIT }),
        feature("g", [rollout(10, { stickiness: "tenant" })]),
      ],
    };
    const [ours, theirs] = [
      engineOf(edited(imported(file).configuration, "g", () => ({ rolloutPercentage: 100 }))),
      unleashClient(file),
    ];
    const addresses = IDS.map((_, index) => ({ remoteAddress: `10.0.0.${index}` }));
    expect(addresses.map((context) => ours.evaluate("f", context).value)).toEqual(
      addresses.map((context) => theirs.answer("f", context)),
    );
    expect(
      [{ tenant: "a" }, { tenant: "" }, { userId: "a" }].map((context) => ours.evaluate("g", context).value),
    ).toEqual([true, false, false]);
  });
});

describe("flagd", () => {
  const definition = (targeting: unknown) => ({
    state: "ENABLED",
    variants: { a: "a", b: "b", c: "c", d: "d" },
    defaultVariant: "d",
    targeting,
  });
  const fractional = fc
    .tuple(
      pick<unknown[]>(
        [],
        [],
        [v("email")],
        [v("targetingKey")],
        [v("account.id")],
        [{ cat: [v("email")] }],
        [{ cat: [v("$flagd.flagKey"), v("email")] }],
        [{ cat: ["säl", "t語", v("account.id"), ":", v("$flagd.flagKey")] }],
      ),
      fc.array(
        fc.tuple(
          pick("a", "b", "c", null),
          fc.oneof(fc.integer({ min: -1, max: 100 }), pick(0, 500_000_000)),
        ),
        { minLength: 1, maxLength: 3 },
      ),
    )
    .map(([by, entries]) => ({ fractional: [...by, ["a"], ...entries] }));
  const targeting = fc.oneof(
    fractional,
    fc.tuple(fractional, fractional).map((splits) => ({ if: [v("beta"), ...splits] })),
  );
  const people = IDS.map((id, index) =>
    index % 4 === 0
      ? { targetingKey: id }
      : {
          targetingKey: index % 9 === 8 ? undefined : id,
          email: index % 13 === 0 ? "" : `${id}@例`,
          account: { id: index % 3 ? id : index },
          beta: index % 2 === 0,
        },
  );

  function compare(file: any, configuration: Configuration) {
    const [ours, theirs] = [engineOf(configuration), flagd(file)];
    const seen: Record<string, number> = {};
    for (const key of Object.keys(file.flags)) {
      for (const person of people) {
        const expected = String(theirs(key, person).value);
        seen[expected] = (seen[expected] ?? 0) + 1;
        const { value } = ours.evaluate(key, person);
        if (value !== expected) expect(value, JSON.stringify([person, key, file.flags[key]])).toBe(expected);
      }
    }
    return seen;
  }

  test("everyone keeps their answer", () => {
    const file = {
      flags: Object.fromEntries(
        fc.sample(targeting, { numRuns: 150, seed: 4 }).map((rule, index) => [`f${index}`, definition(rule)]),
      ),
    };
    const result = imported(file);
    expect(result.notes.filter(({ effect }) => effect !== "info")).toEqual([]);
    expect(result.notes.map(({ message }) => message).join()).toContain("flagd-core 4");
    const seen = compare(file, result.configuration);
    for (const answer of "abcd") expect(seen[answer]).toBeGreaterThan(1000);
    expect(imported(file, {}, result.configuration).edits).toEqual([]);
    // An empty prefix means something, so an export must keep it.
    compare(file, imported(exportConfiguration(result.configuration, "yaml")).configuration);
  });

  test.each([1, 50, 100])("also after a weight is raised to %d here", (weight) => {
    const file = (a: number) => ({
      flags: {
        f: definition({
          fractional: [
            ["a", a],
            ["b", 100 - a],
          ],
        }),
      },
    });
    const variantWeights = [
      { variantKey: "a", weight },
      { variantKey: "b", weight: 100 - weight },
    ];
    compare(
      file(weight),
      edited(imported(file(0)).configuration, "f", () => ({ variantWeights })),
    );
  });
});

describe("an imported rule", () => {
  const file = { features: [feature("f", [rollout(25)])] };
  const { configuration, flag } = imported(file);
  const inside = (from: Configuration) => {
    const engine = engineOf(from);
    return IDS.filter((userId) => engine.evaluate("f", { userId }).value);
  };
  const lines = (after: any) =>
    describeEdit(KINDS, { kind: "flag", key: "f", before: flag("f"), after }).join("\n");

  test("can be reshuffled, and another import does not take that back", () => {
    const reshuffled = edited(configuration, "f", () => ({ rolloutSeed: "again" }));
    expect(inside(reshuffled)).not.toEqual(inside(configuration));
    expect(inside(reshuffled).length / IDS.length).toBeCloseTo(0.25, 1);
    expect(imported(file, {}, reshuffled).edits).toEqual([]);
  });

  test("keeps its buckets when two people's edits are merged", () => {
    const mine = redraft(
      flag("f"),
      [],
      withRules(flag("f"), () => ({ rolloutPercentage: 50 })),
    );
    const theirs = withRules(flag("f"), () => ({ description: "Theirs" }));
    const after = applyDraft(theirs, rebaseDraft(theirs, mine));
    expect(inside(applyEdits(configuration, [{ kind: "flag", key: "f", after }]))).toEqual(
      inside(imported({ features: [feature("f", [rollout(50)])] }).configuration),
    );
  });

  test("says whose buckets it has, and a change of them is described", () => {
    expect(describeEdit(KINDS, imported(file).edits[0]!).join()).toContain("on to 25%, in Unleash's buckets");
    expect(lines(withRules(flag("f"), () => ({ bucketing: undefined })))).toContain(
      "changed from Unleash's buckets (group “f”) to Dimmer's own buckets, which changes who gets what",
    );
    expect(lines(withRules(flag("f"), () => ({ rolloutPercentage: 30 })))).not.toContain("buckets");
  });

  test("is explained by its own buckets, and simulated over the ids that it reads", () => {
    const engine = engineOf(configuration);
    for (const userId of IDS) {
      const { steps, result } = explainFlag(engine, "f", { userId });
      const step: any = steps.find(({ kind }) => kind === "rule");
      expect(step).toMatchObject({
        bucketing: { kind: "unleash" },
        match: { conditions: [] },
        rollout: { id: userId },
      });
      expect(step.rollout.bucket < 25).toBe(result.value);
    }
    const { variants, total } = simulate(engine, "f", { userId: "fixed" });
    expect(variants.find(({ variantKey }) => variantKey === "on")!.count / total).toBeCloseTo(0.25, 1);
  });

  test("overlaps with another of its group, in the list of flags too", () => {
    const { flag } = imported({
      features: [feature("f", [rollout(10), rollout(50), rollout(20), rollout(50, { groupId: "g" })])],
    });
    expect(glanceAt(flag("f"), "development").summary).toBe("on 75%, off 25%");
  });

  test("that needs an id at 100% does not hide the rules after it", async () => {
    const { flag } = imported({
      features: [feature("f", [rollout(10, { stickiness: "tenant" }), rollout(10)])],
    });
    const { rules } = withRules(flag("f"), () => ({ rolloutPercentage: 100 })).environments.development;
    expect(await findUnreachableRules(rules)).toEqual([]);
  });

  test.each([
    { kind: "newer" },
    "unleash",
    { kind: "unleash" },
    { kind: "unleash", group: "f", salt: "x" },
    { kind: "flagd", prefix: 1 },
  ])("with the bucketing %j in a snapshot is unsupported", (bucketing) => {
    for (const conditions of [undefined, []]) {
      const content: any = structuredClone(projectSnapshot(configuration, "development"));
      Object.assign(content.flags[0].rules[0], { bucketing }, conditions && { conditions });
      const engine = compileSnapshot(content);
      for (const userId of IDS.slice(0, 20))
        expect(engine.evaluate("f", { userId })).toMatchObject({ reason: "unsupported", value: false });
    }
  });
});
