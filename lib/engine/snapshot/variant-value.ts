import { jsonByteLength, type Json } from "@/lib/base/json";
import { LIMITS } from "@/lib/base/limits";
import { KIB } from "@/lib/base/size";
import { durationToMilliseconds } from "./duration";

const isText = (value: Json): boolean => typeof value === "string";

const EXPECTED: Record<FlagType, [fits: (value: Json) => boolean, message: string]> = {
  boolean: [(value) => typeof value === "boolean", "A boolean flag's value is true or false."],
  string: [isText, "A string flag's value is text."],
  multivariate: [isText, "A multivariate flag's value is text."],
  numeric: [Number.isFinite, "A numeric flag's value is a number."],
  json: [() => true, ""],
  duration: [
    (value) => durationToMilliseconds(value) !== null,
    "Use an ISO 8601 duration in weeks, days, hours, minutes or seconds, such as PT30S or P1DT12H.",
  ],
  string_list: [
    (value) => Array.isArray(value) && value.every(isText),
    "A string list flag's value is a list of texts.",
  ],
};

/** Any value fits a type that this code does not know. */
export function fitsType(type: FlagType, value: Json): boolean {
  return !Object.hasOwn(EXPECTED, type) || EXPECTED[type][0](value);
}

/** Why a flag of this type cannot serve the value, or null if it can. */
export function variantValueProblem(type: FlagType, value: Json): string | null {
  const [fits, message] = EXPECTED[type];
  if (!fits(value)) return message;
  return jsonByteLength(value) > LIMITS.variantValueBytes
    ? `A value takes at most ${LIMITS.variantValueBytes / KIB} KiB as JSON.`
    : null;
}

export const FLAG_TYPES = [
  "boolean",
  "string",
  "numeric",
  "json",
  "multivariate",
  "duration",
  "string_list",
] as const;
export type FlagType = (typeof FLAG_TYPES)[number];
