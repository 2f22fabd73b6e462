const INTEGER = /^[+-]?\d+$/;

/** Past 2^53 a number stands for several integers, so it may not be the one that was meant. */
export function isRounded(value: unknown): value is number {
  return typeof value === "number" && Math.abs(value) > Number.MAX_SAFE_INTEGER;
}

/**
 * Compares, by their digits, two values that round to the same number past 2^53. If one has already lost its digits
 * they count as equal, as in any floating-point comparison.
 */
export function compareDigits(a: unknown, b: unknown): number {
  if (typeof a !== "string" || typeof b !== "string" || !INTEGER.test(a) || !INTEGER.test(b)) return 0;
  return Math.sign(Number(BigInt(a) - BigInt(b)));
}
