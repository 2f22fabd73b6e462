import { countOf, formatPercent, listSome } from "@/lib/base/text/format";
import { inEvaluationOrder } from "@/lib/engine/flags/rule";
import type { Flag } from "../flag";
import { flagEnvironment } from "../flag-environment";
import { weightShares } from "./weights";

export interface VariantShare {
  variantKey: string;
  /** The variant's position in its flag, which gives it its colour. */
  index: number;
  share: number;
  /** Set for a boolean flag's false, which the rollout bar draws as the part that is not rolled out yet. */
  isOff?: boolean;
}

/** A flag's rollout in one environment, small enough for a row in a list. */
export interface Glance {
  /** What contexts get that no condition singles out. */
  shares: VariantShare[];
  /** `on 25%, off 75%` */
  summary: string;
  /** What makes exceptions: `2 targeting rules`. */
  exceptions: string[];
}

export function glanceAt(flag: Flag, environment: string): Glance {
  const setting = flagEnvironment(flag, environment);
  const live = setting.enabled && !setting.killSwitch && !flag.archived;
  const totals = new Map<string, number>();
  const give = (key: string, share: number): unknown => totals.set(key, (totals.get(key) ?? 0) + share);

  // A rule takes its percentage of what the earlier ones left, unless it shares an Unleash group with one of them.
  const reached = new Map<string, number>();
  let left = 100;
  let targeted = 0;
  for (const rule of live ? inEvaluationOrder(setting.rules) : []) {
    if (left === 0) break;
    if (rule.conditions.length > 0 || rule.logic !== undefined) {
      targeted += 1;
      continue;
    }
    const { bucketing, stickyBy, rolloutSeed, rolloutPercentage = 100 } = rule;
    const shared = bucketing?.kind === "unleash";
    const buckets = shared ? JSON.stringify([bucketing.group, stickyBy, rolloutSeed]) : null;
    const from = (buckets && reached.get(buckets)) || 0;
    const to = Math.max(from, shared ? Math.floor(rolloutPercentage) : rolloutPercentage);
    if (buckets) reached.set(buckets, to);
    const taken = left * ((to - from) / (100 - from));
    const parts = weightShares(rule.variantWeights ?? [{ variantKey: rule.variantKey ?? "", weight: 1 }]);
    for (const { variantKey, share } of parts) give(variantKey, (taken * share) / 100);
    left -= taken;
  }
  give((live && setting.defaultVariantKey) || flag.defaultVariantKey, left);

  const shares = flag.variants
    .map(({ key, value }, index) => ({
      isOff: value === false,
      variantKey: key,
      index,
      share: Number((totals.get(key) ?? 0).toPrecision(4)),
    }))
    .filter(({ share }) => share > 0);
  const exceptions = [
    ...(targeted > 0 ? [countOf(targeted, "targeting rule")] : []),
    ...(live && setting.dependsOn ? [`needs ${setting.dependsOn}`] : []),
    ...(live && setting.holdoutId ? [`holdout ${setting.holdoutId}`] : []),
  ];
  const summary =
    shares.length === 1
      ? `${shares[0]?.variantKey} for ${exceptions.length > 0 ? "the rest" : "everyone"}`
      : listSome(shares, ({ variantKey, share }) => `${variantKey} ${formatPercent(share)}`, 3);
  return { shares, summary, exceptions };
}
