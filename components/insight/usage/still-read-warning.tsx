"use client";

import type { ReactNode } from "react";
import { useDashboardQuery } from "@/components/data/use-dashboard-query";
import { Banner } from "@/components/ui/banner";
import { EnvironmentBadge } from "@/components/ui/environment-badge";
import { RelativeTime } from "@/components/ui/time";
import { countOf } from "@/lib/base/text/format";

const MOST_NAMED = 5;

/** For the dialogs that archive or delete a flag. Shows nothing once it is known that no service reads it. */
export function StillReadWarning({ flagKey }: { flagKey: string }): ReactNode {
  const { data, error } = useDashboardQuery("insight.readers", { flag: flagKey }, { staleTime: 0 });
  if (!data) {
    return (
      <p role="status" className="text-muted">
        {error
          ? "Whether services still read this flag could not be checked."
          : "Checking whether services still read it…"}
      </p>
    );
  }
  const readers = data.filter(({ stillReads }) => stillReads);
  if (readers.length === 0) return null;
  const services = new Set(readers.map(({ service }) => service)).size;
  return (
    <Banner tone="warning" role="alert" title={`This flag is still read by ${countOf(services, "service")}`}>
      <p>Without it, each gets the default that its code passes.</p>
      <ul className="mt-2 flex flex-col gap-1">
        {readers.slice(0, MOST_NAMED).map(({ service, environment, lastReadAt }) => (
          <li key={`${environment} ${service}`} className="flex flex-wrap items-center gap-x-2">
            <span className="font-medium">{service}</span>
            <EnvironmentBadge environment={environment} />
            <RelativeTime value={lastReadAt} className="text-xs" />
          </li>
        ))}
        {readers.length > MOST_NAMED && <li>and {readers.length - MOST_NAMED} more</li>}
      </ul>
    </Banner>
  );
}
