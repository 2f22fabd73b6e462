import { isRecord, type Context } from "@/lib/base/json";
import { isPlain, isUnreadable, plainValue, UNREADABLE_VALUE, UnreadableContext } from "./plain-value";

const { hasOwnProperty } = Object.prototype;

const NO_GETTERS: ReadonlySet<string> = new Set();
const gettersByPrototype = new WeakMap<object, ReadonlySet<string>>();

/** The getters that an object has from its class, which are attributes as its own properties are. */
export function classGetters(holder: object): ReadonlySet<string> {
  const prototype = Object.getPrototypeOf(holder) as object | null;
  // The last in the chain is `Object.prototype`, of whichever realm.
  if (prototype === null || Object.getPrototypeOf(prototype) === null) return NO_GETTERS;
  let names = gettersByPrototype.get(prototype);
  if (!names) {
    const declared = Object.entries(Object.getOwnPropertyDescriptors(prototype)).filter(([, { get }]) => get);
    names = new Set([...declared.map(([name]) => name), ...classGetters(prototype)]);
    gettersByPrototype.set(prototype, names);
  }
  return names;
}

export function ownProperty(holder: unknown, name: string): unknown {
  return typeof holder === "object" && holder !== null && hasOwnProperty.call(holder, name)
    ? (holder as Context)[name]
    : undefined;
}

/** An own property or a getter of the class, of a value that has been through `plainValue`. */
export function memberOf(holder: unknown, name: string): unknown {
  if (typeof holder !== "object" || holder === null) return undefined;
  return hasOwnProperty.call(holder, name) ? (holder as Context)[name] : inherited(holder, name);
}

/** Kept apart from `memberOf`, so that the usual case is small enough to be inlined. */
function inherited(holder: object, name: string): unknown {
  if (isUnreadable(holder)) throw new UnreadableContext();
  return holder.constructor !== Object && classGetters(holder).has(name)
    ? (holder as Context)[name]
    : undefined;
}

/** For copying: a getter that throws must spoil only the rules that read it. */
export function memberOrUnreadable(holder: object, name: string): unknown {
  try {
    const value = (holder as Context)[name];
    // Nobody else has this promise, and Node ends the process if it rejects unhandled.
    if (value instanceof Promise) value.catch(() => {});
    return value;
  } catch {
    return UNREADABLE_VALUE;
  }
}

export const EMPTY_CONTEXT: Context = Object.freeze({});

/**
 * Turns whatever plain JavaScript passed into a context. A list counts as unreadable rather than empty, since it may
 * hold attributes that would exclude someone.
 */
export function asContext(given: unknown): Context {
  const value = plainValue(given);
  if (isRecord(value)) return value;
  return Array.isArray(value) && value.length > 0 ? UNREADABLE_VALUE : EMPTY_CONTEXT;
}

/** The members of a context or an entity, in a plain object. It never throws. */
export function membersOf(given: unknown): Context {
  try {
    const holder = asContext(given);
    const names = [...Object.keys(holder), ...classGetters(holder)].filter((name) => name !== "toJSON");
    return Object.fromEntries(names.map((name) => [name, memberOrUnreadable(holder, name)]));
  } catch {
    return UNREADABLE_VALUE;
  }
}

/** A context or an entity in a form that can be spread. */
export function spreadable(given: unknown): Context {
  return typeof given === "object" && given !== null && isPlain(given)
    ? (given as Context)
    : membersOf(given);
}
