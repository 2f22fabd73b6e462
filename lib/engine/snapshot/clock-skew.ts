/** A clock that is off by less is no news. */
export const NOTABLE_SKEW_MS = 5_000;

const UNITS = [
  ["days", 86_400_000],
  ["hours", 3_600_000],
  ["minutes", 60_000],
] as const;

/** `20 minutes ahead`, `45 seconds behind` */
export function describeSkew(skewMs: number): string {
  const size = Math.abs(skewMs);
  const [unit, ms] = UNITS.find(([, length]) => size >= 1.5 * length) ?? ["seconds", 1_000];
  return `${Math.round(size / ms)} ${unit} ${skewMs > 0 ? "ahead" : "behind"}`;
}
