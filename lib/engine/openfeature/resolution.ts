import type { Evaluation, Reason } from "../evaluation";
import type { SnapshotFlag } from "../snapshot/snapshot";

/** The reasons that OFREP allows. It has no DEFAULT. */
export const OPENFEATURE_REASONS = ["STATIC", "TARGETING_MATCH", "SPLIT", "DISABLED", "UNKNOWN"] as const;
export type OpenFeatureReason = (typeof OPENFEATURE_REASONS)[number];

const REASONS: Record<Reason, OpenFeatureReason> = {
  kill_switch: "DISABLED",
  disabled: "DISABLED",
  dep_unmet: "DISABLED",
  holdout: "SPLIT",
  matched_rule: "TARGETING_MATCH",
  default: "STATIC",
  cycle: "UNKNOWN",
  unsupported: "UNKNOWN",
  missing: "UNKNOWN",
};

export function openFeatureReason(
  { reason, ruleId }: Pick<Evaluation, "reason" | "ruleId">,
  flag: SnapshotFlag | undefined,
): OpenFeatureReason {
  const rule = ruleId === null ? undefined : flag?.rules.find(({ id }) => id === ruleId);
  return rule && (rule.variantWeights || (rule.rolloutPercentage ?? 100) < 100) ? "SPLIT" : REASONS[reason];
}

/** Dimmer's own account of an evaluation, as OpenFeature's flag metadata, which cannot hold a null. */
export function flagMetadata({
  reason,
  ruleId,
}: Pick<Evaluation, "reason" | "ruleId">): Record<string, string> {
  return ruleId === null ? { reason } : { reason, ruleId };
}
