import type { Context } from "@/lib/base/json";
import { contextAsJson, type CopyOptions } from "@/lib/engine/context/as-json";

/**
 * A context as JSON, without its private attributes. One is private when a listed path stands anywhere in its own,
 * in any case: `email` covers `user.email`, and `user.address` covers `user.address.city`.
 * Throws for a context that is circular or too large.
 */
export function publicJson(
  context: Context,
  privateAttributes: readonly string[],
  calls?: CopyOptions["calls"],
): string {
  const hidden = privateAttributes.map((path) => `.${path.toLowerCase()}.`);
  const omits = (steps: readonly string[]): boolean => {
    const path = `.${steps.join(".").toLowerCase()}.`;
    return hidden.some((part) => path.includes(part));
  };
  return JSON.stringify(contextAsJson(context, { omits, calls }));
}
