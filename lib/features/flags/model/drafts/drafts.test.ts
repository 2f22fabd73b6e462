import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { rule, weights } from "@/test/engine/builders";
import { flagSchema, type Flag } from "../flag";
import { flagEnvironment } from "../flag-environment";
import { applyDraft, findConflicts, redraft } from "./flag-draft";
import { rebaseDraft } from "./merge";
import { removeVariant, renameVariant, variantUses } from "./variants";

const variants = ["on", "off", "maybe"].map((key) => ({ key, value: key }));
const flag = (production: object = {}, fields: object = {}): Flag =>
  flagSchema.parse({
    key: "f",
    type: "string",
    variants,
    defaultVariantKey: "off",
    environments: { production },
    ...fields,
  });
const ordered = (...rules: object[]) =>
  flag({ rules: rules.map((fields, i) => rule({ ...fields, priority: -i })) });
const withIds = (ids: string[]) => ordered(...ids.map((id) => ({ id })));
const merged = (base: Flag, mine: Flag, theirs: Flag) =>
  applyDraft(theirs, rebaseDraft(theirs, redraft(base, [], mine)));
const rulesOf = (one: Flag) => flagEnvironment(one, "production").rules;

describe("a draft", () => {
  test("is empty when only priorities' numbers differ", () => {
    expect(
      redraft(
        flag({ rules: [rule()] }),
        [],
        flag({ rules: [rule({ priority: 10, rolloutPercentage: 100 })] }),
      ),
    ).toEqual([]);
  });

  test("still conflicts after more typing", () => {
    const first = redraft(flag(), [], flag({}, { name: "mine" }));
    const theirs = flag({}, { name: "theirs", owner: "web" });
    const second = redraft(theirs, first, { ...applyDraft(theirs, first), name: "mine, longer" });
    expect(findConflicts(theirs, second)).toEqual([{ field: "name", before: "", after: "mine, longer" }]);
  });
});

describe("keeping a draft after a conflict", () => {
  test("keeps their switch, and their change to another field of the same rule", () => {
    const theirs = flag({ enabled: true, rules: [rule({ stickyBy: "account.key", rolloutPercentage: 70 })] });
    const result = merged(
      flag({ rules: [rule()] }),
      flag({ rules: [rule({ rolloutPercentage: 20 })] }),
      theirs,
    );
    expect(result.environments.production).toMatchObject({
      enabled: true,
      rules: [{ stickyBy: "account.key", rolloutPercentage: 20 }],
    });
  });

  test("never gives a rule both a variant and weights", () => {
    const split = (on: number) => ordered({ variantWeights: weights({ on, off: 1 }) });
    expect(flagSchema.safeParse(merged(split(1), ordered({}), split(2))).success).toBe(true);
    expect(flagSchema.safeParse(merged(split(1), split(2), ordered({}))).success).toBe(true);
  });

  test("keeps a rule that I edited and they removed", () => {
    expect(rulesOf(merged(ordered({}), ordered({ variantKey: "off" }), ordered()))).toMatchObject([
      { variantKey: "off" },
    ]);
  });

  test("keeps both sides' additions and removals, and leaves no conflict", () => {
    const base = ["a", "b", "c"];
    const side = (own: string) => fc.shuffledSubarray([...base, own]);
    fc.assert(
      fc.property(side("mine"), side("theirs"), (mine, theirs) => {
        const draft = rebaseDraft(withIds(theirs), redraft(withIds(base), [], withIds(mine)));
        const ids = rulesOf(applyDraft(withIds(theirs), draft)).map(({ id }) => id);
        const expected = [
          ...mine.filter((id) => id === "mine" || theirs.includes(id)),
          ...theirs.filter((id) => id === "theirs"),
        ];
        expect(ids.toSorted()).toEqual(expected.toSorted());
        expect(findConflicts(withIds(theirs), draft)).toEqual([]);
      }),
      { seed: 3, numRuns: 300 },
    );
  });

  test("keeps their order unless I reordered", () => {
    const order = (mine: string[], theirs: string[]) =>
      rulesOf(merged(withIds(["a", "b"]), withIds(mine), withIds(theirs))).map(({ id }) => id);
    expect(order(["x", "a", "b"], ["b", "a"])).toEqual(["x", "b", "a"]);
    expect(order(["b", "a"], ["x", "a", "b"])).toEqual(["x", "b", "a"]);
  });

  test("joins tags", () => {
    const tagged = (...tags: string[]) => flag({}, { tags });
    expect(merged(tagged("a", "b"), tagged("a", "b", "mine"), tagged("b", "theirs")).tags.toSorted()).toEqual(
      ["b", "mine", "theirs"],
    );
  });
});

describe("variants", () => {
  const used = flag({
    defaultVariantKey: "on",
    rules: [rule({ variantWeights: weights({ on: 1, maybe: 0 }) })],
  });

  test("a rename reaches every use", () => {
    expect(variantUses(renameVariant(used, "on", "yes"), "yes")).toEqual([
      "rule 1 in production",
      "the default in production",
    ]);
    expect(variantUses(renameVariant(used, "off", "no"), "no")).toEqual(["the safe value"]);
  });

  test("a weight of 0 is no use, and goes with its variant", () => {
    expect(variantUses(used, "maybe")).toEqual([]);
    expect(rulesOf(removeVariant(used, "maybe"))[0]!.variantWeights).toEqual(weights({ on: 1 }));
  });
});
