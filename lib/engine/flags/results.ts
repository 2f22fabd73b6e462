import type { Json } from "@/lib/base/json";
import type { Evaluation, Reason } from "../evaluation";
import { isMistyped } from "../snapshot/defects";
import type { SnapshotFlag } from "../snapshot/snapshot";

function result(variantKey: string | null, value: Json, reason: Reason, ruleId: string | null): Evaluation {
  return Object.freeze({ variantKey, value, reason, ruleId });
}

export const MISSING = result(null, null, "missing", null);

/** For a flag so malformed that it has no safe value. */
export const UNREADABLE = result(null, null, "unsupported", null);

/** Every caller gets the same value, so none may be able to change it. */
function frozenCopy(value: Json): Json {
  if (typeof value !== "object" || value === null) return value;
  const copy = Array.isArray(value)
    ? value.map(frozenCopy)
    : Object.fromEntries(Object.entries(value).map(([key, member]) => [key, frozenCopy(member)]));
  return Object.freeze(copy) as Json;
}

/** Makes a flag's results. It gives null for a variant that the flag lacks. */
export type ResultMaker = (
  variantKey: string | undefined,
  reason: Reason,
  ruleId?: string,
) => Evaluation | null;

export function resultMaker(flag: SnapshotFlag): ResultMaker {
  const usable = flag.variants.filter((variant) => variant && !isMistyped(flag, variant.value));
  const values = new Map(usable.map(({ key, value }) => [key, frozenCopy(value)]));
  return (variantKey = "", reason, ruleId) => {
    const value = values.get(variantKey);
    return value === undefined ? null : result(variantKey, value, reason, ruleId ?? null);
  };
}
