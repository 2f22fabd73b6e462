"use client";

import type { ReactNode } from "react";
import { useDashboardQuery } from "@/components/data/use-dashboard-query";
import { Banner } from "@/components/ui/banner";
import { RelativeTime } from "@/components/ui/relative-time";

export function BackupWarning(): ReactNode {
  const { data: failure } = useDashboardQuery("home.backups");
  if (!failure) return null;
  return (
    <Banner role="status" tone="warning" title="Automatic backups are failing">
      The first one failed <RelativeTime value={failure.since} />, so a power cut could lose the changes made
      since. Dimmer keeps trying.{" "}
      {failure.cause ? (
        <span className="wrap-anywhere">The cause: {failure.cause}</span>
      ) : (
        "An admin can see the cause here."
      )}
    </Banner>
  );
}
