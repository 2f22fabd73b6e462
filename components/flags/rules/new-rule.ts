import type { Rule } from "@/lib/engine/snapshot/rule-schema";
import { newRuleId, splitEvenly, type Flag } from "@/lib/features/flags/model";

export type RuleKind = "targeting" | "rollout" | "split";

const FIRST_ROLLOUT = 10;

/** The variant that a flag most likely exists to release: its first that is not the safe value. */
export function leadingVariant({ variants, defaultVariantKey }: Flag): string {
  return variants.find(({ key }) => key !== defaultVariantKey)?.key ?? defaultVariantKey;
}

/** A targeting rule starts with an unfinished condition, so that it cannot reach everyone by accident. */
export function newRule(flag: Flag, kind: RuleKind): Rule {
  const rule = { id: newRuleId(), priority: 0, conditions: [] };
  if (kind === "split") return { ...rule, variantWeights: splitEvenly(flag.variants.map(({ key }) => key)) };
  const variantKey = leadingVariant(flag);
  if (kind === "rollout") return { ...rule, variantKey, rolloutPercentage: FIRST_ROLLOUT };
  return { ...rule, variantKey, conditions: [{ attribute: "", operator: "in" }] };
}
