import type { Rule } from "@/lib/engine/snapshot/rule-schema";

export type Weights = NonNullable<Rule["variantWeights"]>;

/**
 * Weights count relative to their sum, so equal ones are exactly even. Forcing them to add up to 100 would
 * favour the variants that got the remainder.
 */
export function splitEvenly(variantKeys: readonly string[]): Weights {
  const weight = Number((100 / variantKeys.length).toPrecision(4));
  return variantKeys.map((variantKey) => ({ variantKey, weight }));
}

/** Each variant's percentage of the whole, to four significant digits. */
export function weightShares(weights: Weights): { variantKey: string; share: number }[] {
  const usable = (weight: number): number => (weight > 0 ? weight : 0);
  const total = weights.reduce((sum, { weight }) => sum + usable(weight), 0);
  return weights.map(({ variantKey, weight }) => ({
    variantKey,
    share: total > 0 ? Number(((usable(weight) / total) * 100).toPrecision(4)) : 0,
  }));
}
