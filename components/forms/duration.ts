import { durationToMilliseconds } from "@/lib/engine/snapshot/duration";

export const DURATION_UNITS = {
  milliseconds: 1,
  seconds: 1_000,
  minutes: 60_000,
  hours: 3_600_000,
  days: 86_400_000,
};
export type DurationUnit = keyof typeof DURATION_UNITS;

export function toDuration(amount: number, unit: DurationUnit): string {
  if (unit === "milliseconds") return `PT${Math.round(amount) / 1000}S`;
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
