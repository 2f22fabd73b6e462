import { DAY_MS } from "@/lib/base/time";

const ROUND_STEPS = [1, 2, 3, 4, 5, 10];

const COMPACT = new Intl.NumberFormat("en-US", { notation: "compact", maximumFractionDigits: 1 });
const HOUR = new Intl.DateTimeFormat("en-US", { hour: "2-digit", minute: "2-digit", hourCycle: "h23" });
const DAY = new Intl.DateTimeFormat("en-US", { month: "short", day: "numeric", timeZone: "UTC" });

/** The top of an axis that holds `peak`, such that it and its half are round whole numbers. */
export function axisTop(peak: number): number {
  const half = Math.max(peak / 2, 1);
  const unit = 10 ** Math.floor(Math.log10(half));
  return 2 * unit * (ROUND_STEPS.find((step) => step * unit >= half) ?? 10);
}

/** `12K` */
export function formatCompact(count: number): string {
  return COMPACT.format(count);
}

/** Never rounds a few to none, or nearly all to all. */
export function formatShare(count: number, total: number): string {
  if (count === 0) return "0%";
  const percent = (100 * count) / total;
  if (percent < 0.1) return "<0.1%";
  return percent > 99.9 && count < total ? ">99.9%" : `${Number(percent.toFixed(1))}%`;
}

interface Steps {
  start: string;
  stepMs: number;
}

/** Hours and minutes are in the browser's zone. Days are UTC days, as they are stored. */
export function stepLabel({ start, stepMs }: Steps, step: number): string {
  return (stepMs < DAY_MS ? HOUR : DAY).format(Date.parse(start) + step * stepMs);
}

export function stepTitle(steps: Steps, step: number): string {
  const label = stepLabel(steps, step);
  return steps.stepMs < DAY_MS ? `${label}–${stepLabel(steps, step + 1)}` : `${label} (UTC)`;
}
