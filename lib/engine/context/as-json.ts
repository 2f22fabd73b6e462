import { isRecord, type Context, type Json } from "@/lib/base/json";
import { isCredentialName } from "./credentials";
import { asContext, classGetters, memberOrUnreadable } from "./members";
import { bigintAsJson, numberAsJson, plainValue, UNREADABLE_VALUE } from "./plain-value";

/** These limits stop the walk early when someone passes a whole request object as a context. */
const MAX_VALUES = 5_000;
const MAX_DEPTH = 16;
/** A getter such as `money.negated` makes another object with the same getter, without end. */
const MAX_GETTERS_IN_A_ROW = 2;

export interface CopyOptions {
  /** Whether to leave an attribute out. The items of a list have the list's own path. */
  omits?: (path: readonly string[]) => boolean;
  /** Whether to call a class's getter of this name. Default: all of them. */
  calls?: (getter: string) => boolean;
  /**
   * Set for a copy that an end user can read. Getters, and credentials in a Map or Headers, are then marked as
   * unreadable.
   */
  exposed?: boolean;
}

/** Whether `JSON.stringify` would have sent none of its entries. */
function hidesEntries(held: unknown): boolean {
  return isRecord(held) && Symbol.iterator in held && !("toJSON" in held);
}

/**
 * A context as JSON data that gets the same answers as the context itself. Every context that leaves the process
 * goes through here. Throws for one that is circular or too large.
 */
export function contextAsJson(context: unknown, { omits, calls, exposed }: CopyOptions = {}): Context {
  const ancestors: unknown[] = [];
  let values = 0;

  /** For a member that `JSON.stringify` would not have sent: a class's getter, or one that is not enumerable. */
  function unlisted(holder: object, name: string, getters: number): unknown {
    const isPrivate = exposed || Object.hasOwn(holder, name) || isCredentialName(name, "string");
    return isPrivate || getters > MAX_GETTERS_IN_A_ROW ? UNREADABLE_VALUE : memberOrUnreadable(holder, name);
  }

  function members(holder: object, path: readonly string[], getters: number): Json {
    const guarded = exposed && [context, ...ancestors].some(hidesEntries);
    const listed = new Set(Object.keys(holder));
    const names = new Set([...Object.getOwnPropertyNames(holder), ...classGetters(holder)]);
    const entries = [...names].flatMap((name): [string, unknown][] => {
      const at = [...path, name];
      if (omits?.(at) || (!listed.has(name) && calls?.(name) === false)) return [];
      if (guarded && isCredentialName(name, "string")) return [[name, UNREADABLE_VALUE]];
      const value = listed.has(name)
        ? copy(memberOrUnreadable(holder, name), at, getters)
        : copy(unlisted(holder, name, getters + 1), at, getters + 1);
      return value === undefined ? [] : [[name, value]];
    });
    return Object.fromEntries(entries) as Json;
  }

  function copy(held: unknown, path: readonly string[], getters: number): Json | undefined {
    if (++values > MAX_VALUES || ancestors.length >= MAX_DEPTH)
      throw new RangeError("It is too large or too deeply nested.");
    const value = plainValue(held);
    if (typeof value === "number") return numberAsJson(value);
    if (typeof value === "bigint") return bigintAsJson(value);
    if (typeof value === "string" || typeof value === "boolean" || value === null) return value;
    if (typeof value !== "object") return undefined;
    if (ancestors.includes(held)) {
      // A getter such as `owner` that leads back is an ordinary part of a class.
      if (getters > 0) return UNREADABLE_VALUE as Json;
      throw new RangeError("It is circular.");
    }
    ancestors.push(held);
    const copied = Array.isArray(value)
      ? Array.from(value, (item) => copy(item, path, getters) ?? null)
      : members(value, path, getters);
    ancestors.pop();
    return copied;
  }

  return members(asContext(context), [], 0) as Context;
}
