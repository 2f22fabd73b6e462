import { expect, test } from "vitest";
import { KINDS } from "@/lib/features/kinds";
import { projectDocument } from "@/lib/kernel/model/project";
import { engineOf, rule, users, weights, when } from "@/test/engine/builders";
import { flagSchema } from "../flag";
import { glanceAt } from "./glance";

const variants = ["on", "off", "third"].map((key) => ({ key, value: key }));
const flag = (production: object) =>
  flagSchema.parse({
    key: "f",
    type: "string",
    variants,
    defaultVariantKey: "off",
    environments: { production: { enabled: true, ...production } },
  });

test.each([
  [{ enabled: false, defaultVariantKey: "on" }, "off for everyone"],
  [{ killSwitch: true, rules: [rule()] }, "off for everyone"],
  [{ rules: [rule({ conditions: [when("staff", "is_set")] })] }, "on for some, off for the rest"],
  [{ rules: [rule({ conditions: [when("user.key", "in", ["a", "b"])] })] }, "on for 2 ids, off for the rest"],
  [{ rules: [rule({ conditions: [when("user.key", "not_in", ["a"])] })] }, "on for some, off for the rest"],
  [
    { rules: [rule({ conditions: [when("", "in_cohort", "beta")] })] },
    "on for segment beta, off for the rest",
  ],
  [{ rules: [rule({ conditions: [when("staff", "is_set")], variantKey: "off" })] }, "off for the rest"],
  [{ rules: [rule({ conditions: [when("staff", "is_set")], rolloutPercentage: 0 })] }, "off for the rest"],
  [
    {
      defaultVariantKey: "on",
      rules: [rule({ conditions: [when("user.key", "eq", "a")], variantKey: "off" })],
    },
    "off for 1 id, on for the rest",
  ],
  [
    {
      rules: [
        rule({ id: "a", conditions: [when("staff", "is_set")] }),
        rule({ id: "b", rolloutPercentage: 25 }),
      ],
    },
    "on for some, then on 25%, off 75%",
  ],
  [{ rules: [rule({ rolloutPercentage: 0.01 })] }, "on 0.01%, off 99.99%"],
  [
    { rules: [rule({ rolloutPercentage: 10, variantWeights: weights({ on: 50, third: 50 }) })] },
    "on 5%, off 90%, third 5%",
  ],
])("summary %#", (setting, summary) => expect(glanceAt(flag(setting), "production").summary).toBe(summary));

test("the shares are what the engine serves", () => {
  const stacked = flag({
    defaultVariantKey: "third",
    rules: [
      rule({ id: "a", rolloutPercentage: 30 }),
      rule({ id: "b", rolloutPercentage: 50, variantWeights: weights({ on: 1, off: 3 }) }),
    ],
  });
  const engine = engineOf({ flags: [projectDocument(KINDS, "flag", stacked, "production")!] });
  const served = users(20_000).map((context) => engine.evaluate("f", context).variantKey);
  const { shares } = glanceAt(stacked, "production");
  expect(shares).toHaveLength(3);
  for (const { variantKey, share } of shares)
    expect(Math.abs(served.filter((key) => key === variantKey).length / 200 - share)).toBeLessThan(1.5);
});
