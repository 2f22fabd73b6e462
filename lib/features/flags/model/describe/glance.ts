import { countOf, formatPercent, listSome } from "@/lib/base/text/format";
import { inEvaluationOrder } from "@/lib/engine/flags/rule";
import type { Rule } from "@/lib/engine/snapshot/rule-schema";
import type { Flag } from "../flag";
import { flagEnvironment } from "../flag-environment";
import { isIdList } from "../id-list";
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
  /** What is served to the contexts that match no targeting rule. */
  shares: VariantShare[];
  /** The variants that targeting rules serve, unless everyone else gets the same. Their share is not known. */
  targeted: Omit<VariantShare, "share">[];
  /** `on 25%, off 75%`, or `on for 301 ids, off for the rest` */
  summary: string;
  /** What makes exceptions: `2 targeting rules`. */
  exceptions: string[];
}

function variantsServed({ variantKey, variantWeights, rolloutPercentage }: Rule): string[] {
  if (rolloutPercentage === 0) return [];
  const weights = variantWeights ?? [{ variantKey: variantKey ?? "", weight: 1 }];
  return weights.filter(({ weight }) => weight > 0).map((one) => one.variantKey);
}

/** Whom these rules take: `301 ids`, `segment beta`, or `some` where it is not that simple. */
function audienceOf([rule, ...others]: readonly Rule[]): string {
  const [only, ...more] = rule?.conditions ?? [];
  if (!rule || !only || others.length + more.length > 0) return "some";
  if (rule.logic !== undefined || (rule.rolloutPercentage ?? 100) < 100) return "some";
  if (only.value === undefined) return "some";
  if (isIdList(only)) return countOf(Array.isArray(only.value) ? only.value.length : 1, "id");
  return only.operator === "in_cohort" && !only.negate ? `segment ${only.value}` : "some";
}

export function glanceAt(flag: Flag, environment: string): Glance {
  const setting = flagEnvironment(flag, environment);
  const live = setting.enabled && !setting.killSwitch && !flag.archived;
  const totals = new Map<string, number>();
  const give = (key: string, share: number): unknown => totals.set(key, (totals.get(key) ?? 0) + share);

  // A rule takes its percentage of what the earlier ones left, unless it shares an Unleash group with one of them.
  const reached = new Map<string, number>();
  let left = 100;
  const targeting: Rule[] = [];
  for (const rule of live ? inEvaluationOrder(setting.rules) : []) {
    if (left === 0) break;
    if (rule.conditions.length > 0 || rule.logic !== undefined) {
      targeting.push(rule);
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

  const variants = flag.variants.map(({ key, value }, index) => ({
    isOff: value === false,
    variantKey: key,
    index,
  }));
  const shares = variants
    .map((variant) => ({ ...variant, share: Number((totals.get(variant.variantKey) ?? 0).toPrecision(4)) }))
    .filter(({ share }) => share > 0);
  const usual = shares.length === 1 ? shares[0]?.variantKey : undefined;
  const differing = targeting.filter((rule) => variantsServed(rule).some((key) => key !== usual));
  const served = new Set(differing.flatMap(variantsServed));
  const targeted = variants.filter(({ variantKey }) => served.has(variantKey));
  const exceptions = [
    ...(targeting.length > 0 ? [countOf(targeting.length, "targeting rule")] : []),
    ...(live && setting.dependsOn ? [`needs ${setting.dependsOn}`] : []),
    ...(live && setting.holdoutId ? [`holdout ${setting.holdoutId}`] : []),
  ];
  const rest =
    shares.length === 1
      ? `${shares[0]?.variantKey} for ${exceptions.length > 0 ? "the rest" : "everyone"}`
      : listSome(shares, ({ variantKey, share }) => `${variantKey} ${formatPercent(share)}`, 3);
  const names =
    targeted.length > 2
      ? countOf(targeted.length, "variant")
      : targeted.map((one) => one.variantKey).join(" or ");
  const summary =
    targeted.length === 0
      ? rest
      : `${names} for ${audienceOf(differing)}, ${usual === undefined ? "then " : ""}${rest}`;
  return { shares, targeted, summary, exceptions };
}
