import { describe, expect, test } from "vitest";
import type { SnapshotChanges } from "@/lib/engine/snapshot/snapshot";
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
  const put = (members: SnapshotChanges["put"]) => ({ put: members, remove: {} });

  test("counts each transition, with examples", async () => {
    const engine = engineOf({ flags: [flagWhen("f", keysIn(0, 1))] });
    expect(
      await computeImpact(engine, put({ flags: [flagWhen("f", keysIn(1, 2, 3, 4, 5))] }), USERS),
    ).toEqual({
      available: 100,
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

  test("follows segments and dependencies, and counts a context once", async () => {
    const engine = engineOf({
      segments: [segment("beta")],
      flags: [flagWhen("a", inSegment("beta")), flag("b", { dependsOn: "a", rules: [rule()] }), flag("c")],
    });
    const impact = await computeImpact(engine, put({ segments: [segment("beta", keysIn(7, 8))] }), USERS);
    expect(impact).toMatchObject({
      changed: 2,
      flags: [
        { flagKey: "a", edited: false, changed: 2 },
        { flagKey: "b", changed: 2 },
      ],
    });
  });

  test.each([
    ["a new reason alone", put({ flags: [flag("f", { enabled: false })] }), 0],
    ["a new value", put({ flags: [flag("f", { variants: [{ key: "off", value: true }] })] }), 100],
    ["a removal", { put: {}, remove: { flags: ["f"] } }, 100],
  ])("of %s", async (_, changes, changed) => {
    expect(await computeImpact(engineOf({ flags: [flag("f")] }), changes, USERS)).toMatchObject({ changed });
  });

  test("uses a smaller sample when very many flags are reached", async () => {
    const flags = Array.from({ length: 200 }, (_, i) => flag(`f${i}`));
    const impact = await computeImpact(engineOf({}), put({ flags }), users(10_000));
    expect(impact).toMatchObject({ available: 10_000, sampleSize: MOST_COMPARISONS / 200 });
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
