import { inEvaluationOrder } from "@/lib/engine/flags/rule";
import type { Rule } from "@/lib/engine/snapshot/rule-schema";
import type { Flag } from "../flag";
import { mapSettings } from "../flag-environment";

export type Variants = Pick<Flag, "variants" | "defaultVariantKey" | "environments">;

function serves({ variantKey, variantWeights }: Rule, key: string): boolean {
  return (
    variantKey === key || (variantWeights ?? []).some((part) => part.variantKey === key && part.weight !== 0)
  );
}

/** Where a flag serves one of its variants: `the safe value`, `rule 2 in production`. */
export function variantUses(flag: Variants, key: string): string[] {
  return [
    ...(flag.defaultVariantKey === key ? ["the safe value"] : []),
    ...Object.entries(flag.environments).flatMap(([environment, { rules, defaultVariantKey }]) => [
      ...inEvaluationOrder(rules).flatMap((rule, i) =>
        serves(rule, key) ? [`rule ${i + 1} in ${environment}`] : [],
      ),
      ...(defaultVariantKey === key ? [`the default in ${environment}`] : []),
    ]),
  ];
}

/** For a variant with no uses. It also leaves the splits in which its weight is 0. */
export function removeVariant<F extends Variants>(flag: F, key: string): F {
  return {
    ...flag,
    variants: flag.variants.filter((variant) => variant.key !== key),
    environments: mapSettings(flag, (setting) => ({
      ...setting,
      rules: setting.rules.map((rule) => ({
        ...rule,
        variantWeights: rule.variantWeights?.filter(({ variantKey }) => variantKey !== key),
      })),
    })),
  };
}

export function renameVariant<F extends Variants>(flag: F, from: string, to: string): F {
  const rename = <K>(key: K): K | string => (key === from ? to : key);
  return {
    ...flag,
    variants: flag.variants.map((variant) => ({ ...variant, key: rename(variant.key) })),
    defaultVariantKey: rename(flag.defaultVariantKey),
    environments: mapSettings(flag, (setting) => ({
      ...setting,
      defaultVariantKey: rename(setting.defaultVariantKey),
      rules: setting.rules.map((rule) => ({
        ...rule,
        variantKey: rename(rule.variantKey),
        variantWeights: rule.variantWeights?.map((part) => ({
          ...part,
          variantKey: rename(part.variantKey),
        })),
      })),
    })),
  };
}
