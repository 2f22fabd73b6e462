import { describe, expect, test } from "vitest";
import {
  engineOf,
  flag,
  flagWhen,
  inSegment,
  rule,
  segment,
  users,
  weights,
  when,
} from "@/test/engine/builders";
import { computeImpact, MOST_COMPARISONS } from "./impact";
import { simulate } from "./simulate";

const USERS = users(100);
const keysIn = (...numbers: number[]) =>
  when(
    "user.key",
    "in",
    numbers.map((n) => `user-${n}`),
  );
const [ON, OFF] = [
  { variantKey: "on", value: true },
  { variantKey: "off", value: false },
];

describe("impact", () => {
  test("counts each transition, with examples", () => {
    const engine = engineOf({ flags: [flagWhen("f", keysIn(0, 1))] });
    expect(
      computeImpact(engine, { put: { flags: [flagWhen("f", keysIn(1, 2, 3, 4, 5))] }, remove: {} }, USERS),
    ).toEqual({
      sampleSize: 100,
      changed: 5,
      flags: [
        {
          flagKey: "f",
          edited: true,
          changed: 5,
          transitions: [
            { from: OFF, to: ON, count: 4, examples: USERS.slice(2, 5) },
            { from: ON, to: OFF, count: 1, examples: [USERS[0]] },
          ],
        },
      ],
    });
  });

  test("follows segments and dependencies, and counts a context once", () => {
    const engine = engineOf({
      segments: [segment("beta")],
      flags: [flagWhen("a", inSegment("beta")), flag("b", { dependsOn: "a", rules: [rule()] }), flag("c")],
    });
    const impact = computeImpact(
      engine,
      { put: { segments: [segment("beta", keysIn(7, 8))] }, remove: {} },
      USERS,
    );
    expect(impact).toMatchObject({
      changed: 2,
      flags: [
        { flagKey: "a", edited: false, changed: 2 },
        { flagKey: "b", changed: 2 },
      ],
    });
  });

  test("a new value or a removal is a change, and a new reason alone is not", () => {
    const engine = engineOf({ flags: [flag("f")] });
    const changed = (fields: object) =>
      computeImpact(engine, { put: { flags: [flag("f", fields)] }, remove: {} }, USERS).changed;
    expect(changed({ enabled: false })).toBe(0);
    expect(changed({ variants: [{ key: "off", value: true }] })).toBe(100);
    expect(
      computeImpact(engine, { put: {}, remove: { flags: ["f"] } }, USERS).flags[0]!.transitions,
    ).toMatchObject([{ to: { variantKey: null }, count: 100 }]);
  });

  test("uses a smaller sample when very many flags are reached", () => {
    const flags = Array.from({ length: 200 }, (_, i) => flag(`f${i}`));
    expect(computeImpact(engineOf({}), { put: { flags }, remove: {} }, users(10_000)).sampleSize).toBe(
      MOST_COMPARISONS / 200,
    );
  });
});

describe("a simulation", () => {
  test("varies the ids, and keeps the other attributes", () => {
    const rules = [
      rule({ conditions: [when("user.plan", "eq", "pro")], variantWeights: weights({ on: 1, off: 3 }) }),
    ];
    const engine = engineOf({ flags: [flag("f", { rules })] });
    const pro = simulate(engine, "f", { distinctId: "d", user: { plan: "pro" } });
    expect(pro.varied).toEqual(["distinctId"]);
    expect(pro.variants[0]!.count / pro.total).toBeCloseTo(0.25, 1);
    expect(simulate(engine, "f", {}).variants).toEqual([
      { variantKey: "on", count: 0 },
      { variantKey: "off", count: 10_000 },
    ]);
  });

  test("varies what a dependency buckets by", () => {
    const parent = flag("parent", { rules: [rule({ rolloutPercentage: 50, stickyBy: "account.key" })] });
    const { varied, variants } = simulate(
      engineOf({ flags: [parent, flag("f", { dependsOn: "parent", rules: [rule()] })] }),
      "f",
      {},
    );
    expect(varied).toEqual(["user.key", "account.key"]);
    expect(variants[0]!.count / 10_000).toBeCloseTo(0.5, 1);
  });
});
