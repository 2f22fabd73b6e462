import { countOf } from "@/lib/base/text/format";

const SECOND = 1000;
const MINUTE = 60 * SECOND;
const HOUR = 60 * MINUTE;
const DAY = 24 * HOUR;

const UNITS = [
  ["year", 365 * DAY],
  ["month", 30 * DAY],
  ["day", DAY],
  ["hour", HOUR],
  ["minute", MINUTE],
] as const;

/** "5 minutes ago", "in 2 days" */
export function formatRelative(time: number, now: number): string {
  const distance = Math.abs(time - now);
  const unit = UNITS.find(([, length]) => distance >= length);
  // A server's clock may run a little ahead of the browser's.
  if (!unit) return time - now > 20 * SECOND ? "in under a minute" : "just now";
  const amount = countOf(Math.round(distance / unit[1]), unit[0]);
  return time > now ? `in ${amount}` : `${amount} ago`;
}

/** "2d 3h", "1h 05m", "4m 09s" */
export function formatRemaining(milliseconds: number): string {
  const left = Math.max(milliseconds, 0);
  const part = (unit: number, within: number): number => Math.floor((left % within) / unit);
  const padded = (value: number): string => String(value).padStart(2, "0");
  if (left >= DAY) return `${part(DAY, Infinity)}d ${part(HOUR, DAY)}h`;
  if (left >= HOUR) return `${part(HOUR, DAY)}h ${padded(part(MINUTE, HOUR))}m`;
  return `${part(MINUTE, HOUR)}m ${padded(part(SECOND, MINUTE))}s`;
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
