import { DAY_MS, HOUR_MS, MINUTE_MS, SECOND_MS } from "@/lib/base/time";
import { durationToMilliseconds } from "@/lib/engine/snapshot/duration";

export const DURATION_UNITS = {
  milliseconds: 1,
  seconds: SECOND_MS,
  minutes: MINUTE_MS,
  hours: HOUR_MS,
  days: DAY_MS,
};
export type DurationUnit = keyof typeof DURATION_UNITS;

export function toDuration(amount: number, unit: DurationUnit): string {
  if (unit === "milliseconds") return `PT${Math.round(amount) / SECOND_MS}S`;
  return unit === "days" ? `P${amount}D` : `PT${amount}${unit.charAt(0).toUpperCase()}`;
}

/** An ISO 8601 duration in the largest unit that gives a whole number. */
export function fromDuration(duration: unknown): { amount: number; unit: DurationUnit } | null {
  const milliseconds = durationToMilliseconds(duration);
  if (milliseconds === null) return null;
  const units = Object.keys(DURATION_UNITS) as DurationUnit[];
  const unit =
    units.findLast((one) => milliseconds > 0 && milliseconds % DURATION_UNITS[one] === 0) ?? "seconds";
  return { amount: milliseconds / DURATION_UNITS[unit], unit };
}
