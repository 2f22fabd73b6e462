"use client";

import type { ReactNode } from "react";
import { useDashboardQuery } from "../data/use-dashboard-query";
import { Badge } from "../ui/badge";
import { formatNumber } from "../ui/format";

/** How many requests wait, for the navigation. Nothing while none does. */
export function PendingCount(): ReactNode {
  const { data: count } = useDashboardQuery("approvals.pending");
  if (!count) return null;
  return (
    <Badge tone="warning" className="ml-auto tabular-nums">
      {formatNumber(count)}
      <span className="sr-only"> pending</span>
    </Badge>
  );
}
