import { countOf } from "@/lib/base/text/format";

export const DURATION_UNITS = { day: 86_400, hour: 3_600, minute: 60, second: 1 } as const;

/** "15 minutes", "90 seconds": in the largest unit that divides it. */
export function describeDuration(seconds: number): string {
  const [unit, length] = Object.entries(DURATION_UNITS).find(([, each]) => seconds % each === 0) ?? [
    "second",
    1,
  ];
  return countOf(seconds / length, unit);
}
