import type { Context } from "@/lib/core/json";

/** Stop the walk early when someone passes a whole request object, or a database model, as a context. */
const MAX_VALUES = 5_000;
const MAX_DEPTH = 16;

/**
 * A context as JSON, without its private attributes. One is private when a listed path stands anywhere in its own,
 * in any case: `email` covers `user.email`, and `user.address` covers `user.address.city`.
 * Throws for a context that is circular or too large.
 */
export function publicJson(context: Context, privateAttributes: readonly string[]): string {
  const hidden = privateAttributes.map((path) => `.${path.toLowerCase()}.`);
  const places = new Map<unknown, { path: string; depth: number }>();
  let values = 0;
  return JSON.stringify(context, function (this: unknown, name: string, value: unknown) {
    const parent = places.get(this);
    // The items of a list have the list's own path.
    const path = !parent ? "." : Array.isArray(this) ? parent.path : `${parent.path}${name.toLowerCase()}.`;
    if (hidden.some((part) => path.includes(part))) return undefined;
    const depth = (parent?.depth ?? 0) + 1;
    if (++values > MAX_VALUES || depth > MAX_DEPTH)
      throw new RangeError("It is too large or too deeply nested.");
    if (typeof value === "object") places.set(value, { path, depth });
    return typeof value === "bigint" ? String(value) : value;
  });
}
