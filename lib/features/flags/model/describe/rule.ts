import { formatPercent, listSome } from "@/lib/base/text/format";
import { describeConditions } from "@/lib/engine/describe/condition";
import type { Rule } from "@/lib/engine/snapshot/rule-schema";
import { bucketingClause } from "./bucketing";
import { weightShares } from "./weights";

/** `on`, or `a split (on 50%, off 50%)` */
export function describeServing({ variantKey, variantWeights }: Rule): string {
  if (!variantWeights) return variantKey ?? "";
  const shares = weightShares(variantWeights).filter(({ share }) => share > 0);
  return `a split (${listSome(shares, (part) => `${part.variantKey} ${formatPercent(part.share)}`)})`;
}

/** `If user.plan is one of pro, team: serve on to 25%` */
export function describeRule(rule: Rule): string {
  const when = describeConditions(rule.conditions, rule.logic);
  const percentage = rule.rolloutPercentage ?? 100;
  const everyone = when ? "" : " to everyone";
  const audience = percentage < 100 ? ` to ${formatPercent(percentage)}` : everyone;
  const sticky = rule.stickyBy ? `, by ${rule.stickyBy}` : "";
  return `${when ? `If ${when}: serve` : "Serve"} ${describeServing(rule)}${audience}${sticky}${bucketingClause(rule)}`;
}
