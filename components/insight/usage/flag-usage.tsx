"use client";

import { ChartColumn } from "lucide-react";
import type { ReactNode } from "react";
import { serviceHref } from "@/components/changes/instance-labels";
import { useDashboardQuery } from "@/components/data/use-dashboard-query";
import { Banner } from "@/components/ui/banner";
import { Section } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/empty-state";
import { EnvironmentBadge } from "@/components/ui/environment-badge";
import { Link } from "@/components/ui/link";
import { QueryView } from "@/components/ui/query-view";
import { SegmentedControl } from "@/components/ui/segmented-control";
import { Table, TBody, Td, Th, THead, Tr } from "@/components/ui/table";
import { RelativeTime } from "@/components/ui/time";
import { useEnvironment } from "@/components/ui/use-environment";
import { useUrlChoice } from "@/components/ui/use-url-state";
import type { UsageRange } from "@/lib/features/insight";
import { staleAdvice, staleReason, useStaleFlags } from "./stale-flags";
import { UsageChart } from "./usage-chart";

const PERIODS: Record<UsageRange, string> = {
  "1h": "60 minutes",
  "24h": "24 hours",
  "30d": "30 days",
  "90d": "90 days",
};

function Evaluations({ flag }: { flag: string }): ReactNode {
  const environment = useEnvironment();
  const [range, setRange] = useUrlChoice("range", ["24h", "1h", "30d", "90d"]);
  const chart = useDashboardQuery("insight.chart", { flag, environment: environment.key, range });
  const options = Object.entries(PERIODS).map(([value, label]) => ({
    value,
    label: value === "1h" ? "1 hour" : label,
  }));
  return (
    <Section
      title={`Evaluations in ${environment.name || environment.key}`}
      actions={
        <SegmentedControl aria-label="Period" value={range} onValueChange={setRange} options={options} />
      }
    >
      <QueryView query={chart}>
        {(data) =>
          data.series.length > 0 ? (
            <UsageChart flag={flag} environment={environment.key} chart={data} period={PERIODS[range]} />
          ) : (
            <EmptyState
              icon={<ChartColumn />}
              title={`No evaluations in the last ${PERIODS[range]}`}
              description="Services send their counts about every 30 seconds."
            />
          )
        }
      </QueryView>
    </Section>
  );
}

function Readers({ flag }: { flag: string }): ReactNode {
  const readers = useDashboardQuery("insight.readers", { flag });
  return (
    <Section title="Read by">
      <QueryView query={readers}>
        {(rows) =>
          rows.length === 0 ? (
            <p className="text-muted">
              No service has read this flag in the last 90 days, in any environment.
            </p>
          ) : (
            <Table aria-label="Services that read this flag">
              <THead>
                <Th>Service</Th>
                <Th>Environment</Th>
                <Th>Last read</Th>
              </THead>
              <TBody>
                {rows.map(({ service, environment, lastReadAt }) => (
                  <Tr key={`${environment} ${service}`}>
                    <Td>
                      <Link href={serviceHref(service)} className="font-medium wrap-anywhere hover:underline">
                        {service}
                      </Link>
                    </Td>
                    <Td>
                      <EnvironmentBadge environment={environment} />
                    </Td>
                    <Td className="text-muted">
                      <RelativeTime value={lastReadAt} />
                    </Td>
                  </Tr>
                ))}
              </TBody>
            </Table>
          )
        }
      </QueryView>
    </Section>
  );
}

/** How a flag is used: its evaluations in the chosen environment, and who reads it in any. */
export function FlagUsage({ flagKey }: { flagKey: string }): ReactNode {
  const stale = useStaleFlags().get(flagKey);
  return (
    <div className="flex flex-col gap-6">
      {stale && (
        <Banner tone="warning" title="This flag looks stale">
          {staleReason(stale)}. {staleAdvice(stale)}
        </Banner>
      )}
      <Evaluations flag={flagKey} />
      <Readers flag={flagKey} />
    </div>
  );
}
