import { LIMITS } from "../limits";

/** "New checkout (EU)" gives `new-checkout-eu`. A name with no Latin letter or digit gives nothing. */
export function suggestKey(name: string): string {
  return name
    .normalize("NFKD")
    .toLowerCase()
    .replace(/\p{M}|['’]/gu, "")
    .replaceAll("ß", "ss")
    .replace(/[^a-z0-9]+/g, "-")
    .replace(/^-/, "")
    .slice(0, LIMITS.keyLength)
    .replace(/-$/, "");
}

/** `wanted`, or the first of `wanted-2`, `wanted-3` ... that is not taken. */
export function freeKey(wanted: string, taken: readonly string[]): string {
  let key = wanted;
  for (let n = 2; taken.includes(key); n++) key = `${wanted}-${n}`;
  return key;
}
