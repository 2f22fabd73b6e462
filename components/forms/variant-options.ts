import { truncate } from "@/lib/base/text/format";
import { describeJson } from "@/lib/base/text/values";
import type { Variant } from "@/lib/engine/snapshot/rule-schema";
import type { Flag } from "@/lib/features/flags/model";
import { fromDuration } from "./duration";
import { unparsedText } from "./unparsed";

function shownValue({ type }: Flag, { key, value }: Variant): string | null {
  if (type === "boolean" || value === key || unparsedText(value) !== undefined) return null;
  const duration = type === "duration" ? fromDuration(value) : null;
  return duration ? `${duration.amount} ${duration.unit}` : truncate(describeJson(value), 30);
}

/** The variants as a select's options, with each value where the key does not say it. */
export function variantOptions(flag: Flag): { value: string; label: string }[] {
  return flag.variants.map((variant) => {
    const value = shownValue(flag, variant);
    return { value: variant.key, label: value ? `${variant.key} (${value})` : variant.key };
  });
}
