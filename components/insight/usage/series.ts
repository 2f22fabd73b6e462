import { variantColor } from "@/components/ui/colors";
import type { UsageOverTime, UsageSeries } from "@/lib/features/insight";

export function seriesName({ variant, index }: UsageSeries): string {
  if (variant === null) return "no variant";
  return index === null ? `${variant} (removed)` : variant;
}

export function seriesColor({ index }: UsageSeries): string {
  return index === null ? "var(--muted)" : variantColor(index);
}

/** Evaluations of all variants, for each step. */
export function stepTotals({ steps, series }: UsageOverTime): number[] {
  return Array.from({ length: steps }, (_, step) =>
    series.reduce((sum, { counts }) => sum + (counts[step] ?? 0), 0),
  );
}
