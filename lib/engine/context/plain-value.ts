import { isRounded } from "./numbers";

// A context means what its JSON would mean, so that it gets the same answer here and on a server.

/**
 * Replaces a value that could not be read. It is plain JSON, so a server that receives it also treats it as
 * unreadable.
 */
export const UNREADABLE_VALUE: Readonly<Record<string, unknown>> = Object.freeze({ $unreadable: true });

/** Thrown on reaching an `UNREADABLE_VALUE`. */
export class UnreadableContext extends Error {}

type Members = Record<string, unknown>;

export function isUnreadable(value: object): boolean {
  return (value as Members).$unreadable === true;
}

/**
 * A quick check of two property reads, enough for an ordinary context. False only means that a slower check is
 * needed.
 */
export function isPlain(value: object): boolean {
  return value.constructor === Object && (value as Members).toJSON === undefined;
}

/** By tag and not `instanceof`, which fails for objects from another realm, as under Jest. */
function builtIn(value: object): unknown {
  switch (Object.prototype.toString.call(value).slice(8, -1)) {
    case "Date":
      return (value as Date).toJSON() ?? NaN;
    case "String":
    case "Number":
    case "Boolean":
    case "BigInt":
      return value.valueOf();
    case "Set":
      return [...(value as Set<unknown>)];
    case "Map":
    case "Headers":
    case "URLSearchParams":
      return Object.fromEntries(value as Map<string, unknown>);
    default:
      return value;
  }
}

function convertOrThrow(value: object): unknown {
  const { toJSON, then, __isLong__ } = value as Members;
  if (typeof then === "function") return UNREADABLE_VALUE;
  // The 64-bit integer of bson and protobuf has no `toJSON`.
  if (__isLong__ === true) return BigInt(String(value));
  if (typeof toJSON !== "function" || toJSON === Date.prototype.toJSON) return builtIn(value);
  const json: unknown = toJSON.call(value, "");
  return typeof json === "object" && json !== null ? builtIn(json) : json;
}

function convert(value: object): unknown {
  try {
    return convertOrThrow(value);
  } catch {
    return UNREADABLE_VALUE;
  }
}

/** One level of a value as data: what its `toJSON` gives, a Map as an object, a Set as a list. */
export function plainValue(value: unknown): unknown {
  return typeof value !== "object" || value === null || isPlain(value) ? value : convert(value);
}

/** JSON cannot hold NaN or Infinity, and would make a rounded number's digits look exact. */
export function numberAsJson(number: number): number | { $number: string } {
  return Number.isFinite(number) && !isRounded(number) ? number : { $number: String(number) };
}

/** As text only where a number would lose digits, which is how JSON text is read too. */
export function bigintAsJson(integer: bigint): number | string {
  return isRounded(Number(integer)) ? String(integer) : Number(integer);
}

/** Undoes `numberAsJson`, and opens the wrappers of MongoDB's Extended JSON. */
function unwrapped(value: Members): unknown {
  if (isUnreadable(value)) throw new UnreadableContext();
  if (typeof value.$number === "string") return Number(value.$number);
  const inner = value.$oid ?? value.$numberDecimal ?? value.$numberLong ?? value.$date;
  return typeof inner === "string" ? inner : value;
}

/** An attribute's value, or an item of one, as rules compare it. */
export function comparable(held: unknown): unknown {
  const value = plainValue(held);
  switch (typeof value) {
    case "object":
      return value === null || Array.isArray(value) ? value : unwrapped(value as Members);
    case "bigint":
      return bigintAsJson(value);
    case "function":
    case "symbol":
      return undefined;
    default:
      return value;
  }
}
