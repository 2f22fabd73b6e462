import type { SnapshotRule } from "../snapshot/snapshot";
import { rolloutSalt, Share, Split, variantSalt, type Division, type Portion, type Weighted } from "./bucket";
import { FlagdSplit } from "./flagd";
import { DEFAULT_STICKINESS, UnleashShare, UnleashSplit } from "./unleash";

/** Reshuffling a rule that has another tool's bucketing puts the new seed in front of the text that is hashed. */
function seedPrefix({ rolloutSeed }: SnapshotRule): string {
  return rolloutSeed ? `${rolloutSeed}.` : "";
}

/** Who is inside a rule's percentage, or null if the rule does not ask. */
export function rolloutOf(flagKey: string, rule: SnapshotRule): Portion | null {
  const { id, bucketing, rolloutPercentage: percentage, rolloutSeed, stickyBy } = rule;
  if (bucketing?.kind === "unleash" && (typeof percentage === "number" || stickyBy)) {
    const group = seedPrefix(rule) + bucketing.group;
    return new UnleashShare(group, stickyBy || DEFAULT_STICKINESS, percentage ?? 100);
  }
  // flagd has only splits, so a percentage that is added to one is our own.
  return typeof percentage === "number"
    ? new Share(rolloutSalt(flagKey, id, rolloutSeed ?? ""), stickyBy, percentage)
    : null;
}

export function splitOf<T>(flagKey: string, rule: SnapshotRule, weighted: Weighted<T>[]): Division<T> {
  const { id, bucketing, rolloutSeed, stickyBy } = rule;
  if (bucketing?.kind === "flagd")
    return new FlagdSplit(bucketing, seedPrefix(rule), stickyBy || null, weighted);
  if (bucketing?.kind !== "unleash")
    return new Split(variantSalt(flagKey, id, rolloutSeed ?? ""), stickyBy, weighted);
  return new UnleashSplit(
    seedPrefix(rule) + (bucketing.variantGroup ?? bucketing.group),
    bucketing.variantStickyBy || stickyBy || DEFAULT_STICKINESS,
    weighted,
    bucketing.variantBuckets ?? undefined,
  );
}
