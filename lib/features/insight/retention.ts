import { DAY_MS, HOUR_MS, MINUTE_MS } from "@/lib/base/time";

/** How long reported data is kept after it was last seen. docs/insight.md has the same table. */
export const RETENTION_MS = {
  contexts: 7 * DAY_MS,
  instances: 10 * MINUTE_MS,
  services: 30 * DAY_MS,
  minuteCounts: 2 * HOUR_MS,
  hourlyCounts: 2 * DAY_MS,
  usage: 90 * DAY_MS,
  missingFlags: 7 * DAY_MS,
} as const;

/** The moment before which data of this kind is gone, whether or not it has been deleted yet. */
export function retainedSince(kind: keyof typeof RETENTION_MS): Date {
  return new Date(Date.now() - RETENTION_MS[kind]);
}
