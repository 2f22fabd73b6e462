import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { SEEDED } from "@/test/engine/arbitraries";
import { engineOf, flag, rule, users, weights, when } from "@/test/engine/builders";
import { bucketOnlyContext } from "../context/bucketing-id";
import { Murmur3Prefix } from "./murmur3";

const murmur3 = (text: string) => Murmur3Prefix.of("").hashWith(text) >>> 0;
const bucket = (salt: string, id: string) => murmur3(`${salt}\x01${id}`) / 2 ** 32;
const flagWith = (fields: Parameters<typeof rule>[0]) =>
  engineOf({ flags: [flag("checkout", { rules: [rule(fields)] })] }).flags.get("checkout")!;
const USERS = users(10_000);

describe("MurmurHash3", () => {
  test.each([
    ["", 0],
    ["\0\0\0\0", 0x2362f9de],
    ["!Ce", 0x7e4a8634],
    ["!C", 0xa0f7b07a],
    ["!", 0x72661cf4],
    ["test", 0xba6bd213],
    ["Hello, world!", 0xc0363e43],
    ["The quick brown fox jumps over the lazy dog", 0x2e4ff723],
  ])("of %j is the published value", (text, hash) => expect(murmur3(text)).toBe(hash));

  // These come from the imurmurhash package, run on the UTF-8 bytes.
  test.each([
    ["é", 0x10110787],
    ["ユーザー1", 0x00b31e25],
    ["a😀b", 0xba4460fc],
  ])("of %j is that of its UTF-8 bytes", (text, hash) => expect(murmur3(text)).toBe(hash));

  test("is the same wherever the prefix ends", () => {
    const text = fc.oneof(fc.string(), fc.string({ unit: "binary" }));
    fc.assert(
      fc.property(
        text,
        text,
        (prefix, rest) => Murmur3Prefix.of(prefix).hashWith(rest) >>> 0 === murmur3(prefix + rest),
      ),
      SEEDED,
    );
  });
});

describe("rollouts", () => {
  test("use the documented salts", () => {
    const variantWeights = weights({ on: 1, off: 3 });
    const checkout = flagWith({ id: "ramp", rolloutSeed: "s", rolloutPercentage: 40, variantWeights });
    const unseeded = flagWith({ id: "ramp", rolloutPercentage: 40 });
    const holdouts = [{ key: "h", percentage: 20, stickyBy: null }];
    const held = engineOf({ holdouts, flags: [flag("a", { holdoutId: "h" })] });
    for (const context of USERS.slice(0, 500)) {
      const id = context.user.key;
      const inside = bucket("checkout.ramp.s", id) * 100 < 40;
      expect(checkout.evaluate(context)).toMatchObject({
        reason: inside ? "matched_rule" : "default",
        value: inside && bucket("checkout.ramp.s.variant", id) < 0.25,
      });
      expect(unseeded.evaluate(context).value).toBe(bucket("checkout.ramp.", id) * 100 < 40);
      expect(held.evaluate("a", context).reason === "holdout").toBe(bucket("holdout.h", id) * 100 < 20);
    }
  });

  test("raising a percentage only adds people, and moves nobody between variants", () => {
    const percentage = fc.integer({ min: 0, max: 10_000 }).map((n) => n / 100);
    const variantWeights = weights({ on: 1, off: 1 });
    fc.assert(
      fc.property(percentage, percentage, fc.string(), (a, b, rolloutSeed) => {
        const before = flagWith({ rolloutPercentage: Math.min(a, b), rolloutSeed, variantWeights });
        const after = flagWith({ rolloutPercentage: Math.max(a, b), rolloutSeed, variantWeights });
        const inside = USERS.slice(0, 100).filter((user) => before.evaluate(user).reason === "matched_rule");
        expect(inside.map((user) => after.evaluate(user))).toEqual(
          inside.map((user) => before.evaluate(user)),
        );
      }),
      { ...SEEDED, numRuns: 100 },
    );
  });

  test("weights hold, relative to their sum", () => {
    fc.assert(
      fc.property(fc.nat(1000), fc.integer({ min: 1, max: 1000 }), (on, off) => {
        const checkout = flagWith({ variantWeights: weights({ on, off }) });
        const share = USERS.filter((user) => checkout.evaluate(user).value).length / USERS.length;
        expect(Math.abs(share - on / (on + off))).toBeLessThanOrEqual(on === 0 ? 0 : 0.02);
      }),
      { ...SEEDED, numRuns: 20 },
    );
  });

  test("a 10% rollout with a 50/50 split gives each variant half of those 10%", () => {
    const checkout = flagWith({ rolloutPercentage: 10, variantWeights: weights({ on: 50, off: 50 }) });
    const inside = USERS.map((user) => checkout.evaluate(user)).filter(({ ruleId }) => ruleId);
    expect(inside.length / USERS.length).toBeCloseTo(0.1, 1);
    expect(inside.filter(({ value }) => value).length / inside.length).toBeCloseTo(0.5, 1);
  });

  test.each([3, 6, 280])("an even split over %i variants gives every bucket a variant", (count) => {
    const variants = Array.from({ length: count }, (_, i) => ({ key: `v${i}`, value: i }));
    const variantWeights = variants.map(({ key }) => ({
      variantKey: key,
      weight: Math.floor(10_000 / count) / 100,
    }));
    const engine = engineOf({
      flags: [flag("a", { variants, defaultVariantKey: "v0", rules: [rule({ variantWeights })] })],
    });
    const results = new Set(USERS.map((user) => engine.evaluate("a", user)));
    expect([...results].map(({ reason }) => reason)).toEqual(Array(count).fill("matched_rule"));
  });
});

describe("the bucketing id", () => {
  const half = flagWith({ rolloutPercentage: 50 });
  const pattern = (contextFor: (i: number) => object, of = half) =>
    Array.from({ length: 64 }, (_, i) => Number(of.evaluate(contextFor(i) as never).value)).join("");
  const expected = pattern((i) => ({ user: { key: String(i) } }));

  test.each<[string, (i: number) => object]>([
    ["distinctId comes first", (i) => ({ distinctId: `${i}`, targetingKey: "x", user: { key: "y" } })],
    ["targetingKey comes second", (i) => ({ targetingKey: `${i}`, user: { key: "y" } })],
    ["an empty id is skipped", (i) => ({ distinctId: "", targetingKey: null, user: { key: `${i}` } })],
    [
      "an inherited id is skipped",
      (i) => Object.assign(Object.create({ distinctId: "x" }), { "user.key": `${i}` }),
    ],
    ["a number is its decimal text", (i) => ({ distinctId: i })],
    ["an id that a browser claims buckets alike", (i) => bucketOnlyContext(i)],
  ])("%s", (_, contextFor) => expect(pattern(contextFor)).toBe(expected));

  test("a very large or small number has no exponent", () => {
    expect(pattern((i) => ({ distinctId: Number(`${i + 10}e21`) }))).toBe(
      pattern((i) => ({ distinctId: `${i + 10}${"0".repeat(21)}` })),
    );
    expect(pattern((i) => ({ distinctId: Number(`1.${i}1e-7`) }))).toBe(
      pattern((i) => ({ distinctId: `0.0000001${i}1` })),
    );
  });

  test("stickyBy replaces it, with no fallback", () => {
    const sticky = flagWith({ rolloutPercentage: 50, stickyBy: "account.key" });
    expect(pattern((i) => ({ distinctId: "x", account: { key: i } }), sticky)).toBe(expected);
    expect(pattern((i) => ({ distinctId: i }), sticky)).toBe("0".repeat(64));
  });

  test("without one, a rule matches only if it needs no bucket", () => {
    expect(flagWith({ rolloutPercentage: 99.99 }).evaluate({}).reason).toBe("default");
    expect(flagWith({ variantWeights: weights({ on: 1, off: 1 }) }).evaluate({}).reason).toBe("default");
    expect(flagWith({ rolloutPercentage: 100 }).evaluate({}).reason).toBe("matched_rule");
  });

  test("an id that a browser claims satisfies no condition", () => {
    for (const attribute of ["distinctId", "targetingKey", "user.key"]) {
      expect(
        flagWith({ conditions: [when(attribute, "is_set")] }).evaluate(bucketOnlyContext("u1")).value,
      ).toBe(false);
    }
  });
});
