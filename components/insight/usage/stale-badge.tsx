"use client";

import { Hourglass } from "lucide-react";
import type { ReactNode } from "react";
import { Badge } from "@/components/ui/badge";
import { staleReason, useStaleFlags } from "./use-stale-flags";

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
