import { canonicalJson } from "@/lib/base/json";
import { quote } from "@/lib/base/text/values";
import type { Bucketing } from "@/lib/engine/snapshot/bucketing";
import type { Rule } from "@/lib/engine/snapshot/rule-schema";

/** `Unleash's buckets` */
export function bucketsName(bucketing: Bucketing | undefined): string {
  if (!bucketing) return "Dimmer's own buckets";
  return bucketing.kind === "unleash" ? "Unleash's buckets" : "flagd's buckets";
}

/** `Unleash's buckets (group "checkout")` */
export function describeBucketing(bucketing: Bucketing | undefined): string {
  const details =
    bucketing?.kind === "unleash"
      ? [
          `group ${quote(bucketing.group)}`,
          bucketing.variantGroup !== undefined && `variants in group ${quote(bucketing.variantGroup)}`,
          bucketing.variantStickyBy && `variants by ${bucketing.variantStickyBy}`,
          bucketing.variantBuckets && `${bucketing.variantBuckets} buckets for variants`,
        ]
      : [
          bucketing?.prefix && `${quote(bucketing.prefix)} before the id`,
          bucketing?.suffix && `${quote(bucketing.suffix)} after the id`,
        ];
  const shown = details.filter(Boolean).join(", ");
  return bucketsName(bucketing) + (shown && ` (${shown})`);
}

/** What a rule's sentence ends in: `, in Unleash's buckets`. Empty for our own, and where all get the same. */
export function bucketingClause({ bucketing, rolloutPercentage = 100, variantWeights }: Rule): string {
  return bucketing && (rolloutPercentage !== 100 || variantWeights) ? `, in ${bucketsName(bucketing)}` : "";
}

export function bucketingChange(before: Rule, after: Rule): string[] {
  if (canonicalJson(before.bucketing ?? null) === canonicalJson(after.bucketing ?? null)) return [];
  const [was, is] = [describeBucketing(before.bucketing), describeBucketing(after.bucketing)];
  const dividesPeople = (rule: Rule): boolean =>
    (rule.rolloutPercentage ?? 100) % 100 !== 0 || !!rule.variantWeights;
  const effect = dividesPeople(before) ? ", which changes who gets what" : "";
  return [(was === is ? `edited ${is}` : `changed from ${was} to ${is}`) + effect];
}
