import { isRecord, type Json } from "@/lib/base/json";
import { DEFAULT_STICKINESS } from "@/lib/engine/bucketing/unleash";
import type { FlagType } from "@/lib/engine/snapshot/variant-value";
import type { Flag, Weights } from "@/lib/features/flags/model";
import type { FlagBuilder } from "../foreign/builder";
import type { Strategy, UnleashFeature, UnleashVariant } from "./file";
import { parameter } from "./strategies";

/**
 * Unleash answers two questions about a feature: is it on, and which variant. One value here answers both: it is
 * truthy when the feature is on, and holds the variant's name, with its payload if any variant has one.
 */
const TYPES: readonly FlagType[] = ["boolean", "multivariate", "json"];

/** The name for a feature that is on and gives no variant. */
export const PLAIN_ON = "on";

export function variantsOf(feature: UnleashFeature): UnleashVariant[] {
  return [...feature.settings.values()].flatMap(({ strategies, variants }) => [
    ...(strategies ?? []).flatMap((strategy) => (strategy.disabled ? [] : strategy.variants)),
    ...variants,
  ]);
}

/** The plainest type that holds the feature, or the richer one that another environment's import has chosen. */
export function chooseType(feature: UnleashFeature, existing: Flag | undefined): FlagType {
  const variants = variantsOf(feature);
  const needed = variants.some(({ payload }) => payload)
    ? "json"
    : variants.length > 0
      ? "multivariate"
      : "boolean";
  return existing && TYPES.indexOf(existing.type) > TYPES.indexOf(needed) ? existing.type : needed;
}

export function offValue(type: FlagType): Json {
  return type === "boolean" ? false : type === "json" ? {} : "";
}

/** The key that serves `variant`, or plain "on" without one. */
export function keyFor(builder: FlagBuilder, variant?: UnleashVariant): string {
  const name = variant?.name || PLAIN_ON;
  if (builder.type === "boolean") return builder.variantKey(name, true);
  if (builder.type !== "json") return builder.variantKey(name, name);
  return builder.variantKey(name, { name, ...(variant?.payload && { payload: variant.payload }) });
}

export function variantName(value: Json): unknown {
  return isRecord(value) ? value.name : value;
}

/** The variants that a strategy gives, and what Unleash chooses among them by. */
export interface Offer {
  variants: UnleashVariant[];
  group: string;
  stickiness: string;
}

/** A strategy's own variants come before the feature's. A list without any weight counts as none. */
export function offerOf(featureName: string, strategy: Strategy, featureVariants: UnleashVariant[]): Offer {
  const variants =
    [strategy.variants, featureVariants].find((list) => list.some(({ weight }) => weight > 0)) ?? [];
  const own = variants === strategy.variants;
  return {
    variants,
    // The Node SDK hashes a missing groupId as the text "undefined".
    group: own ? String(strategy.parameters.groupId) : featureName,
    stickiness: variants[0]?.stickiness || (own && parameter(strategy, "stickiness")) || DEFAULT_STICKINESS,
  };
}

/** Unleash's weights add up to 1,000, and these are percentages. */
export function weightsOf(builder: FlagBuilder, variants: UnleashVariant[]): Weights {
  return variants.map((variant) => ({ variantKey: keyFor(builder, variant), weight: variant.weight / 10 }));
}
