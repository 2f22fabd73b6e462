import { countOf } from "@/lib/base/text/format";
import { DAY_MS, HOUR_MS, MINUTE_MS, SECOND_MS } from "@/lib/base/time";

const UNITS = [
  ["year", 365 * DAY_MS],
  ["month", 30 * DAY_MS],
  ["day", DAY_MS],
  ["hour", HOUR_MS],
  ["minute", MINUTE_MS],
] as const;

/** "5 minutes ago", "in 2 days" */
export function formatRelative(time: number, now: number): string {
  const distance = Math.abs(time - now);
  const unit = UNITS.find(([, length]) => distance >= length);
  // A server's clock may run a little ahead of the browser's.
  if (!unit) return time - now > 20 * SECOND_MS ? "in under a minute" : "just now";
  const amount = countOf(Math.round(distance / unit[1]), unit[0]);
  return time > now ? `in ${amount}` : `${amount} ago`;
}

/** "2d 3h", "1h 05m", "4m 09s" */
export function formatRemaining(milliseconds: number): string {
  const left = Math.max(milliseconds, 0);
  const part = (unit: number, within: number): number => Math.floor((left % within) / unit);
  const padded = (value: number): string => String(value).padStart(2, "0");
  if (left >= DAY_MS) return `${part(DAY_MS, Infinity)}d ${part(HOUR_MS, DAY_MS)}h`;
  if (left >= HOUR_MS) return `${part(HOUR_MS, DAY_MS)}h ${padded(part(MINUTE_MS, HOUR_MS))}m`;
  return `${part(MINUTE_MS, HOUR_MS)}m ${padded(part(SECOND_MS, MINUTE_MS))}s`;
}

/** "Jun 13, 2030, 11:55:00 GMT+2", in the browser's zone unless another is named. */
export function formatInstant(time: Date | string | number, timeZone?: string): string {
  return new Date(time).toLocaleString("en", {
    year: "numeric",
    month: "short",
    day: "numeric",
    hour: "2-digit",
    minute: "2-digit",
    second: "2-digit",
    hourCycle: "h23",
    timeZoneName: "short",
    timeZone,
  });
}
