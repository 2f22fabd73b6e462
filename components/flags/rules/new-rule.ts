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

function takesEveryone({ conditions, logic, rolloutPercentage }: Rule): boolean {
  return conditions.length === 0 && logic === undefined && (rolloutPercentage ?? 100) >= 100;
}

/** The end of the list, unless a rule there takes everyone: nobody would reach a new rule under that one. */
export function placeForNewRule(ordered: readonly Rule[]): number {
  const index = ordered.findIndex(takesEveryone);
  return index === -1 ? ordered.length : index;
}
