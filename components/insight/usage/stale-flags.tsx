"use client";

import { Hourglass } from "lucide-react";
import type { ReactNode } from "react";
import { useDashboardQuery } from "@/components/data/use-dashboard-query";
import { Badge } from "@/components/ui/badge";
import type { StaleFlag } from "@/lib/features/flags";

const NONE: ReadonlyMap<string, StaleFlag> = new Map();
/** Every row of the flag list asks, and all share one index of the answer. */
const indexes = new WeakMap<readonly StaleFlag[], ReadonlyMap<string, StaleFlag>>();

/** The flags that look stale, by key. */
export function useStaleFlags(): ReadonlyMap<string, StaleFlag> {
  const { data } = useDashboardQuery("insight.stale");
  if (!data) return NONE;
  const index = indexes.get(data) ?? new Map(data.map((stale) => [stale.flag, stale]));
  indexes.set(data, index);
  return index;
}

export function staleReason(stale: StaleFlag): string {
  return stale.reason === "unread"
    ? `No service has read it for ${stale.days} days`
    : `Everyone has been served “${stale.variant}” for ${stale.days} days`;
}

export function staleAdvice({ reason }: StaleFlag): string {
  return reason === "unread"
    ? "If its code is gone, archive it."
    : "If that is final, take it out of the code, and then archive it.";
}

/** Marks a flag that looks stale, and says why. Shows nothing for any other. */
export function StaleBadge({ flagKey }: { flagKey: string }): ReactNode {
  const stale = useStaleFlags().get(flagKey);
  if (!stale) return null;
  return (
    <Badge tone="warning" title={staleReason(stale)}>
      <Hourglass aria-hidden />
      Stale: {stale.reason === "unread" ? "unread" : "one variant"}
      <span className="sr-only"> for {stale.days} days</span>
    </Badge>
  );
}
