"use client";

import type { ReactNode } from "react";
import { formatCount } from "@/lib/base/text/format";
import { useDashboardQuery } from "../data/use-dashboard-query";
import { Badge } from "../ui/badge";

/** How many requests wait, for the navigation. Nothing while none does. */
export function PendingCount(): ReactNode {
  const { data: count } = useDashboardQuery("approvals.pending");
  if (!count) return null;
  return (
    <Badge tone="warning" className="ml-auto tabular-nums">
      {formatCount(count)}
      <span className="sr-only"> pending</span>
    </Badge>
  );
}
