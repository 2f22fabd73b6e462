import { isRecord, type Json } from "../../json";
import type { Flag, FlagType } from "../../schema/flag";
import type { FlagDraft } from "../foreign/draft";
import type { Feature, UnleashVariant } from "./file";

/**
 * Unleash answers two questions about a feature: is it on, and which variant. One value here answers both: it is
 * truthy when the feature is on, and holds the variant's name, with its payload if any variant has one.
 */
const TYPES: readonly FlagType[] = ["boolean", "multivariate", "json"];

export function variantsOf(feature: Feature): UnleashVariant[] {
  return [...feature.settings.values()].flatMap(({ strategies, variants }) => [
    ...strategies.flatMap((strategy) => (strategy.disabled ? [] : strategy.variants)),
    ...variants,
  ]);
}

/** The plainest type that holds the feature, or the richer one that another environment's import has chosen. */
export function chooseType(feature: Feature, existing: Flag | undefined): FlagType {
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
export function keyFor(draft: FlagDraft, variant?: UnleashVariant): string {
  const name = variant?.name || "on";
  if (draft.type === "boolean") return draft.variantKey(name, true);
  if (draft.type !== "json") return draft.variantKey(name, name);
  return draft.variantKey(name, { name, ...(variant?.payload && { payload: variant.payload }) });
}

export function variantName(value: Json): unknown {
  return isRecord(value) ? value.name : value;
}
