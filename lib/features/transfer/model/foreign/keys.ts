import { LIMITS } from "@/lib/base/limits";

/** Leaves room for a prefix, and for the number that makes a key unique. */
const STEM_LENGTH = LIMITS.keyLength - 16;

/** The nearest thing to `name` that may be a key. */
export function toKey(name: string): string {
  const stem = name.replace(/[^\w.-]+/g, "-").replace(/^[_.-]+/, "");
  return stem.slice(0, STEM_LENGTH) || "unnamed";
}

/** The first of `key`, `key-2`, `key-3` ... that `fits`. */
export function firstKey(key: string, fits: (candidate: string) => boolean): string {
  let candidate = key;
  for (let number = 2; !fits(candidate); number += 1) candidate = `${key}-${number}`;
  return candidate;
}
