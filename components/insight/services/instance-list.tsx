"use client";

import { keepPreviousData } from "@tanstack/react-query";
import { X } from "lucide-react";
import type { ReactNode } from "react";
import {
  ClockBadge,
  ConnectionBadge,
  instanceName,
  StateBadge,
  WATCH_SILENCE,
} from "@/components/changes/instance-labels";
import { useDashboardQuery } from "@/components/data/use-dashboard-query";
import { useViewer } from "@/components/data/use-viewer";
import { BoostInstanceButton } from "@/components/levels/boosts/boost-instance-button";
import { Badge } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { Section } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/empty-state";
import { EnvironmentBadge } from "@/components/ui/environment-badge";
import { Pagination } from "@/components/ui/pagination";
import { QueryView } from "@/components/ui/query-view";
import { SearchInput } from "@/components/ui/search-input";
import { Table, TBody, Td, Th, THead, Tr } from "@/components/ui/table";
import { RelativeTime } from "@/components/ui/time";
import { usePage } from "@/components/ui/use-page";
import { useUrlState } from "@/components/ui/use-url-state";
import type { InstanceView } from "@/lib/features/insight";
import { instancesInput } from "./instances-input";

const SHORT_VERSION_LENGTH = 7;

function Applied({ applied, state }: InstanceView): ReactNode {
  if (!applied) return <Badge>Not reported</Badge>;
  return (
    <div className="flex flex-wrap items-center gap-x-2 gap-y-1">
      <StateBadge behind={state === "behind"} />
      <span
        title={`Version ${applied.version}, revision ${applied.revision}`}
        className="font-mono text-xs text-muted"
      >
        {applied.version.slice(0, SHORT_VERSION_LENGTH)}
      </span>
    </div>
  );
}

function InstanceTable({ instances }: { instances: readonly InstanceView[] }): ReactNode {
  const { canEdit } = useViewer();
  return (
    <Table aria-label="Instances">
      <THead>
        <Th>Instance</Th>
        <Th className="max-md:hidden">Environment</Th>
        <Th>Applied version</Th>
        <Th className="max-md:hidden">Connection</Th>
        <Th className="max-md:hidden">SDK</Th>
        <Th className="max-md:hidden">Key</Th>
        <Th className="max-md:hidden">Last seen</Th>
        {canEdit && (
          <Th>
            <span className="sr-only">Boost</span>
          </Th>
        )}
      </THead>
      <TBody>
        {instances.map((instance) => (
          <Tr key={instance.id}>
            <Td className="wrap-anywhere">
              <div className="font-medium">{instance.service}</div>
              <div title={instance.instanceId} className="font-mono text-xs text-muted">
                {instanceName(instance)}
              </div>
              <ClockBadge clockSkewMs={instance.clockSkewMs} />
              <div className="my-1 flex flex-wrap items-center gap-1.5 text-xs text-muted md:hidden">
                <EnvironmentBadge environment={instance.environment} />
                <ConnectionBadge connection={instance.connection} />
                <span className="w-full">
                  SDK {instance.sdkVersion} · {instance.keyName} ·{" "}
                  <RelativeTime value={instance.lastSeenAt} />
                </span>
              </div>
            </Td>
            <Td className="max-md:hidden">
              <EnvironmentBadge environment={instance.environment} />
            </Td>
            <Td>
              <Applied {...instance} />
            </Td>
            <Td className="max-md:hidden">
              <ConnectionBadge connection={instance.connection} />
            </Td>
            <Td className="font-mono text-xs wrap-anywhere text-muted max-md:hidden">
              {instance.sdkVersion}
            </Td>
            <Td className="wrap-anywhere max-md:hidden">{instance.keyName}</Td>
            <Td className="text-muted max-md:hidden">
              <RelativeTime value={instance.lastSeenAt} />
            </Td>
            {canEdit && (
              <Td className="w-px pl-0">
                <BoostInstanceButton instance={instance} />
              </Td>
            )}
          </Tr>
        ))}
      </TBody>
    </Table>
  );
}

/** `environment` is empty for all of them. */
export function InstanceList({ environment }: { environment: string }): ReactNode {
  const [service, setService] = useUrlState("service");
  const [search, setSearch] = useUrlState("q");
  const [page, setPage] = usePage(environment, service, search);
  const instances = useDashboardQuery(
    "services.instances",
    instancesInput({ environment, service, search, page }),
    {
      placeholderData: keepPreviousData,
      ...WATCH_SILENCE,
    },
  );
  const filters = (
    <>
      {service && (
        <Button aria-label={`Stop showing only ${service}`} onClick={() => setService("")}>
          <span className="max-w-48 truncate">{service}</span>
          <X />
        </Button>
      )}
      <SearchInput label="Search instances" value={search} onValueChange={setSearch} />
    </>
  );
  return (
    <Section
      title="Instances"
      description="Those that are behind come first. One that goes silent is forgotten after 10 minutes."
      actions={filters}
    >
      <QueryView query={instances}>
        {({ items, total, pageSize }) => (
          <>
            {items.length > 0 ? (
              <InstanceTable instances={items} />
            ) : (
              <EmptyState
                title={search || service ? "No running instance matches" : "No instance is running"}
              />
            )}
            <Pagination page={page} pageSize={pageSize} total={total} onPageChange={setPage} />
          </>
        )}
      </QueryView>
    </Section>
  );
}
