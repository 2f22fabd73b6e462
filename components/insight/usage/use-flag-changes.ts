import { keepPreviousData } from "@tanstack/react-query";
import { useDashboardQuery } from "@/components/data/use-dashboard-query";
import type { AuditEventView } from "@/lib/features/history";
import type { UsageOverTime } from "@/lib/features/insight";

const MOST_MARKED = 50;

export interface MarkedChange extends AuditEventView {
  /** Where it stands on the chart, in steps from its start. */
  at: number;
}

export interface FlagChanges {
  /** The latest first. */
  marked: MarkedChange[];
  /** How many more the period holds. */
  unmarked: number;
}

/** The changes to a flag that reached this environment during the chart's period. */
export function useFlagChanges(flag: string, environment: string, chart: UsageOverTime): FlagChanges {
  const { start, stepMs, steps } = chart;
  const filter = { kind: "flag", key: flag, environment, pageSize: MOST_MARKED };
  const { data } = useDashboardQuery(
    "audit.list",
    { ...filter, from: start },
    { placeholderData: keepPreviousData },
  );
  // A change can be newer than the chart's last step, which moves on only when counts arrive.
  const marked = (data?.items ?? [])
    .map((event) => ({
      ...event,
      at: Math.min((Date.parse(event.createdAt) - Date.parse(start)) / stepMs, steps - 0.01),
    }))
    .filter(({ at, environments }) => at >= 0 && environments.includes(environment));
  return { marked, unmarked: data ? data.total - data.items.length : 0 };
}
