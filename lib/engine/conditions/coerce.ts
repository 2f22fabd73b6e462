/** Decimal libraries write very large and very small numbers with a signed exponent. */
const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]\d+)?$/;

/** Equality and the text operators compare this: `42` and `"42"` are the same value. */
export function asText(value: unknown): string | null {
  if (typeof value === "string") return value;
  if (typeof value === "number") return Number.isFinite(value) ? String(value) : null;
  return typeof value === "boolean" || typeof value === "bigint" ? String(value) : null;
}

/** NaN for what is not a number, so that every comparison with it fails. */
export function asNumber(value: unknown): number {
  if (typeof value === "number") return value;
  return typeof value === "bigint" || (typeof value === "string" && DECIMAL.test(value))
    ? Number(value)
    : NaN;
}
