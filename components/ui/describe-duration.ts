import { countOf } from "@/lib/base/text/format";
import { DAY_SECONDS, HOUR_SECONDS, MINUTE_SECONDS } from "@/lib/base/time";

export const SECONDS_IN = {
  day: DAY_SECONDS,
  hour: HOUR_SECONDS,
  minute: MINUTE_SECONDS,
  second: 1,
} as const;

/** "15 minutes", "90 seconds": in the largest unit that divides it. */
export function describeDuration(seconds: number): string {
  const [unit, length] = Object.entries(SECONDS_IN).find(([, each]) => seconds % each === 0) ?? ["second", 1];
  return countOf(seconds / length, unit);
}
