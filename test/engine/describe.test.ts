import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { OPERATORS } from "@/lib/engine/conditions/operators";
import { describeCondition } from "@/lib/engine/describe/condition";
import type { Rule } from "@/lib/engine/snapshot/rule-schema";
import { describeRule } from "@/lib/features/flags/model/describe/rule";
import type { Flag } from "@/lib/features/flags/model/flag";
import { KINDS } from "@/lib/features/kinds";
import type { Edit } from "@/lib/kernel/model/configuration";
import { describeEdit, summariseEdit } from "@/lib/kernel/model/describe";

const rule = (fields: Partial<Rule> = {}): Rule => ({
  id: "r",
  priority: 0,
  conditions: [],
  variantKey: "on",
  ...fields,
});
const flag = (production: object = {}, fields: Partial<Flag> = {}): Flag => ({
  key: "checkout",
  name: "",
  description: "",
  tags: [],
  owner: "",
  type: "boolean",
  clientVisible: false,
  archived: false,
  variants: [
    { key: "on", value: true },
    { key: "off", value: false },
  ],
  defaultVariantKey: "off",
  environments: {
    production: {
      enabled: false,
      killSwitch: false,
      defaultVariantKey: null,
      dependsOn: null,
      holdoutId: null,
      rules: [],
      ...production,
    },
  },
  ...fields,
});
const edit = (kind: string, before: any, after: any) =>
  ({ kind, key: (after ?? before).key, before, after }) as Edit;
const flagLines = (before: Flag, after: Flag) => describeEdit(KINDS, edit("flag", before, after));

describe("sentences", () => {
  test.each<[any, string]>([
    [{ attribute: "plan", operator: "eq", value: "" }, 'plan is ""'],
    [{ attribute: "city", operator: "in", value: ["a, b", "c"] }, 'city is one of "a, b", c'],
    [{ attribute: "id", operator: "in", value: [] }, "id is one of (no values)"],
    [{ attribute: "n", operator: "lt", value: 3, negate: true }, "n is not less than 3"],
    [
      { attribute: "e", operator: "ends_with", value: ["a", "b"], caseInsensitive: true },
      "e ends with any of a, b (ignoring case)",
    ],
    [{ attribute: "", operator: "not_in_cohort", value: "beta" }, "the context is not in segment beta"],
    [{ attribute: "pay", operator: "flag_variant", value: "on" }, "flag pay serves on"],
    [{ attribute: "$now", operator: "after", value: "2030-01-01" }, "the time is after 2030-01-01"],
    [{ attribute: "a", operator: "is_set" }, "a is set"],
  ])("%j", (condition, sentence) => expect(describeCondition(condition)).toBe(sentence));

  test("negating changes every operator's sentence", () => {
    for (const operator of OPERATORS) {
      const condition = { attribute: "a", operator, value: "x" };
      expect(describeCondition({ ...condition, negate: true })).not.toBe(describeCondition(condition));
    }
  });

  test("a rule", () => {
    const conditions: Rule["conditions"] = [
      { attribute: "user.plan", operator: "in", value: ["pro", "team"] },
    ];
    expect(describeRule(rule({ conditions, rolloutPercentage: 25 }))).toBe(
      "If user.plan is one of pro, team: serve on to 25%",
    );
    const variantWeights = [
      { variantKey: "on", weight: 2 },
      { variantKey: "off", weight: 1 },
    ];
    expect(describeRule(rule({ variantKey: undefined, variantWeights }))).toBe(
      "Serve a split (on 66.67%, off 33.33%) to everyone",
    );
    expect(describeRule(rule({ rolloutPercentage: 0 }))).toBe("Serve on to 0%");
  });
});

describe("a flag's edit", () => {
  test("matches rules by id", () => {
    const before = flag({ rules: [rule({ id: "ramp", rolloutPercentage: 25 }), rule({ id: "zed" })] });
    const after = flag({
      enabled: true,
      rules: [
        rule({ id: "ramp", rolloutPercentage: 50, rolloutSeed: "x" }),
        rule({ id: "new", priority: 9, variantKey: "off" }),
      ],
    });
    expect(flagLines(before, after)).toEqual([
      "Turned on in production",
      "Removed rule 2 in production: Serve on to everyone",
      "Added rule 1 in production: Serve off to everyone",
      "Rule 2 in production: raised the rollout from 25% to 50%",
      "Rule 2 in production: reshuffled who gets what",
    ]);
    expect(summariseEdit(KINDS, edit("flag", before, after))).toBe(
      "Flag checkout: turned on in production, and 4 more changes",
    );
  });

  test("reports every change of order, whatever else was added or removed", () => {
    const ids = fc.shuffledSubarray(["a", "b", "c", "d", "e"]);
    const ordered = (list: string[]) => flag({ rules: list.map((id, i) => rule({ id, priority: -i })) });
    fc.assert(
      fc.property(ids, ids, (was, is) => {
        const reordered =
          was.filter((id) => is.includes(id)).join() !== is.filter((id) => was.includes(id)).join();
        expect(flagLines(ordered(was), ordered(is)).some((line) => line.startsWith("Moved"))).toBe(reordered);
      }),
      { seed: 1, numRuns: 1000 },
    );
  });

  test("variants, safe value and labels", () => {
    const variants = [
      { key: "on", value: false },
      { key: "maybe", value: true },
    ];
    expect(
      flagLines(flag(), flag({}, { variants, defaultVariantKey: "on", tags: ["web"], owner: "payments" })),
    ).toEqual([
      "Added the variant maybe = true",
      "Removed the variant off = false",
      "Changed the value of variant on from true to false",
      "Changed the safe value from off to on",
      "Set the owner to payments",
      "Added 1 tag: web",
    ]);
  });

  test("a difference past what is shown is still reported", () => {
    const valued = (end: string) => flag({}, { variants: [{ key: "off", value: "x".repeat(500) + end }] });
    expect(flagLines(valued("a"), valued("b"))).toEqual(["Edited the value of variant off"]);
  });

  test("creation, deletion and no change", () => {
    expect(describeEdit(KINDS, edit("flag", null, flag({ enabled: true })))).toEqual([
      "Created the flag checkout",
      "Boolean variants: on = true, off = false; the safe value is off",
      "Turned on in production",
    ]);
    expect(summariseEdit(KINDS, edit("flag", flag(), null))).toBe("Deleted the flag checkout");
    expect(flagLines(flag(), flag())).toEqual([]);
  });
});

describe("other kinds", () => {
  test("a long list is summarised as added and removed", () => {
    const segment = (from: number) => ({
      key: "beta",
      name: "",
      description: "",
      logic: null,
      conditions: [
        {
          attribute: "user.key",
          operator: "in",
          value: Array.from({ length: 100_000 }, (_, i) => `u${from + i}`),
        },
      ],
    });
    expect(describeEdit(KINDS, edit("segment", segment(0), segment(2000)))).toEqual([
      "Added 2,000 values to “user.key is one of”: u100000, u100001, u100002, u100003, u100004 and 1,995 more",
      "Removed 2,000 values from “user.key is one of”: u0, u1, u2, u3, u4 and 1,995 more",
    ]);
  });

  test("holdouts and environments", () => {
    const holdout = { key: "q1", name: "", description: "", percentage: 5, stickyBy: null };
    expect(describeEdit(KINDS, edit("holdout", holdout, { ...holdout, percentage: 0 }))).toEqual([
      "Changed the share held out from 5% to 0%",
    ]);
    const environment = { key: "qa", name: "", color: "#000000", position: 0, protected: false };
    expect(
      describeEdit(KINDS, edit("environment", environment, { ...environment, protected: true })),
    ).toEqual(["Changes now need approval"]);
  });

  test("loggers and groups", () => {
    const logger = {
      key: "app",
      name: "",
      level: null,
      group: null,
      environments: { production: { level: "WARN", rules: [] } },
    };
    expect(summariseEdit(KINDS, edit("logger", null, logger))).toBe(
      "Logger app: set the level in production to WARN",
    );
    const group = { ...logger, parent: null };
    expect(describeEdit(KINDS, edit("group", group, { ...group, parent: "all", environments: {} }))).toEqual([
      "Cleared the level in production (it was WARN)",
      "Put it in the group all",
    ]);
  });

  test("boosts", () => {
    const boost = {
      key: "b1",
      logger: null,
      group: "databases",
      environment: "production",
      level: "DEBUG",
      expiresAt: "2030-06-13T11:55:00.000Z",
      service: "api",
      conditions: [],
      except: [],
      reason: "",
      startedBy: "",
    };
    expect(describeEdit(KINDS, edit("boost", null, boost))).toEqual([
      "Boosted the group databases to DEBUG in production",
      "Until 2030-06-13 11:55 UTC",
      "Only in the service api",
    ]);
    expect(summariseEdit(KINDS, edit("boost", boost, null))).toBe(
      "Ended the boost of the group databases to DEBUG in production",
    );
  });
});
