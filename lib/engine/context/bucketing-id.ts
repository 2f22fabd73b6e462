import type { Context } from "@/lib/base/json";
import { Attribute } from "./attribute";
import type { EvaluationState } from "./evaluation-state";
import { isRounded } from "./numbers";

export type IdReader = (state: EvaluationState) => string | null;

/** Without `stickyBy`, the first of these that holds an id is used. */
export const ID_ATTRIBUTES = ["distinctId", "targetingKey", "user.key"] as const;

// No attribute path can name a symbol. It is registered because Next bundles a second copy of this module.
const UNTRUSTED_ID = Symbol.for("dimmer.untrustedId");

/**
 * A context with a distinct id that is used for bucketing, but that no condition can read. It is for ids that a
 * browser sends unsigned.
 */
export function bucketOnlyContext(distinctId: string | number): Context {
  return { [UNTRUSTED_ID]: distinctId };
}

/** `String` writes very large and very small numbers with an exponent. */
function decimal(number: number): string {
  const text = String(number);
  if (!text.includes("e")) return text;
  const [mantissa = "", exponent] = text.split("e");
  const sign = number < 0 ? "-" : "";
  const digits = mantissa.replace(/\D/g, "");
  const shift = Number(exponent);
  return shift > 0 ? sign + digits.padEnd(shift + 1, "0") : `${sign}0.${"0".repeat(-shift - 1)}${digits}`;
}

export function asId(value: unknown): string | null {
  if (typeof value === "string") return value === "" ? null : value;
  if (typeof value === "number") return Number.isFinite(value) ? decimal(value) : null;
  return typeof value === "bigint" ? String(value) : null;
}

/** A number that has lost digits still buckets, together with the ids that round to it. */
export function idFrom(value: unknown, attribute: string, state: EvaluationState): string | null {
  if (isRounded(value)) state.warn("rounded", attribute);
  return asId(value);
}

function idIn(attribute: Attribute, state: EvaluationState): string | null {
  return idFrom(attribute.read(state), attribute.path, state);
}

function untrustedId(state: EvaluationState): string | null {
  return asId((state.context as { [UNTRUSTED_ID]?: unknown })[UNTRUSTED_ID]);
}

const DISTINCT_ID = new Attribute("distinctId");
const TARGETING_KEY = new Attribute("targetingKey");
const USER_KEY = new Attribute("user.key");

function readDefaultId(state: EvaluationState): string | null {
  const { context, base } = state;
  // Reading a fixed property name is far cheaper than the own-property lookup, and usually shows that there is no
  // value.
  const mayHaveFlatId =
    context.distinctId !== undefined ||
    context.targetingKey !== undefined ||
    base?.distinctId !== undefined ||
    base?.targetingKey !== undefined;
  const flatId = mayHaveFlatId ? (idIn(DISTINCT_ID, state) ?? idIn(TARGETING_KEY, state)) : null;
  return flatId ?? idIn(USER_KEY, state) ?? untrustedId(state);
}

export function compileIdReader(stickyBy: string | null | undefined): IdReader {
  if (!stickyBy) return readDefaultId;
  const attribute = new Attribute(stickyBy);
  return stickyBy === "distinctId" || stickyBy === "targetingKey"
    ? (state) => idIn(attribute, state) ?? untrustedId(state)
    : (state) => idIn(attribute, state);
}
