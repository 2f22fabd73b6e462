import { expect, test } from "vitest";
import type { Rule } from "@/lib/engine/snapshot/rule-schema";
import { placeForNewRule } from "./new-rule";

const rule = (fields: Partial<Rule>): Rule => ({ id: "r", priority: 0, conditions: [], ...fields });
const some = rule({ conditions: [{ attribute: "plan", operator: "is_set" }] });
const split = rule({ variantWeights: [] });

test.each([
  ["no rule", [], 0],
  ["rules that leave someone", [some, rule({ rolloutPercentage: 99 }), rule({ logic: { var: "a" } })], 3],
  ["a split of everyone", [some, split, some], 1],
  ["a finished rollout", [rule({ rolloutPercentage: 100 }), split], 0],
])("a new rule's place, given %s", (_, rules, place) => expect(placeForNewRule(rules)).toBe(place));
