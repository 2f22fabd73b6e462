import { DAY_MS, HOUR_MS, MINUTE_MS, SECOND_MS } from "@/lib/base/time";

/** A clock that is off by less is no news. */
export const NOTABLE_SKEW_MS = 5_000;

const UNITS = [
  ["days", DAY_MS],
  ["hours", HOUR_MS],
  ["minutes", MINUTE_MS],
] as const;

/** `20 minutes ahead`, `45 seconds behind` */
export function describeSkew(skewMs: number): string {
  const size = Math.abs(skewMs);
  const [unit, ms] = UNITS.find(([, length]) => size >= 1.5 * length) ?? ["seconds", SECOND_MS];
  return `${Math.round(size / ms)} ${unit} ${skewMs > 0 ? "ahead" : "behind"}`;
}
