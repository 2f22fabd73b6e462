"use client";

import { Boxes } from "lucide-react";
import type { ReactNode } from "react";
import { StateBadge, WATCH_SILENCE } from "@/components/changes/instance-labels";
import { TrySdk } from "@/components/connect/try-sdk";
import { useDashboardQuery } from "@/components/data/use-dashboard-query";
import { useViewer } from "@/components/data/use-viewer";
import { SdkKeysLink } from "@/components/links/sdk-keys-link";
import { Badge } from "@/components/ui/badge";
import { BareButton } from "@/components/ui/bare-button";
import { Button } from "@/components/ui/button";
import { EmptyState } from "@/components/ui/empty-state";
import { EnvironmentBadge } from "@/components/ui/environment-badge";
import { Page, PageHeader } from "@/components/ui/page-header";
import { Pagination } from "@/components/ui/pagination";
import { QueryView } from "@/components/ui/query-view";
import { SegmentedControl } from "@/components/ui/segmented-control";
import { Table, TBody, Td, Th, THead, Tr } from "@/components/ui/table";
import { RelativeTime } from "@/components/ui/time";
import { useEnvironment } from "@/components/ui/use-environment";
import { usePage } from "@/components/ui/use-page";
import { setUrlParams, useUrlChoice } from "@/components/ui/use-url-state";
import { pageOfList } from "@/lib/base/paging";
import { formatCount } from "@/lib/base/text/format";
import type { Deployment, Service } from "@/lib/features/insight";
import { InstanceList } from "./instance-list";

type ServiceRow = Deployment & { name: string };

function Propagation({ instances, current, behind }: Deployment): ReactNode {
  if (instances === 0) return <Badge>Not running</Badge>;
  if (behind > 0) return <StateBadge behind>{formatCount(behind)} behind</StateBadge>;
  return current > 0 ? <StateBadge behind={false} /> : <Badge>Not reported</Badge>;
}

interface ServiceTableProps {
  rows: readonly ServiceRow[];
  onChoose: (service: string) => void;
}

function ServiceTable({ rows, onChoose }: ServiceTableProps): ReactNode {
  return (
    <Table aria-label="Services">
      <THead>
        <Th>Service</Th>
        <Th className="max-sm:hidden">Environment</Th>
        <Th>Instances</Th>
        <Th>Propagation</Th>
        <Th className="max-md:hidden">SDK</Th>
        <Th className="max-sm:hidden">Last seen</Th>
      </THead>
      <TBody>
        {rows.map((row) => (
          <Tr key={`${row.environment} ${row.name}`}>
            <Td>
              <BareButton
                onClick={() => onChoose(row.name)}
                className="block min-h-6 rounded text-left font-medium wrap-anywhere hover:underline"
              >
                {row.name}
              </BareButton>
              <EnvironmentBadge environment={row.environment} className="sm:hidden" />
            </Td>
            <Td className="max-sm:hidden">
              <EnvironmentBadge environment={row.environment} />
            </Td>
            <Td className="tabular-nums">{formatCount(row.instances)}</Td>
            <Td>
              <Propagation {...row} />
            </Td>
            <Td className="font-mono text-xs wrap-anywhere text-muted max-md:hidden">
              {row.sdkVersions.join(", ")}
            </Td>
            <Td className="text-muted max-sm:hidden">
              <RelativeTime value={row.lastSeenAt} />
            </Td>
          </Tr>
        ))}
      </TBody>
    </Table>
  );
}

const SERVICES_PER_PAGE = 10;

function NoServices({ title }: { title: string }): ReactNode {
  const { data: setup } = useDashboardQuery("home.setup");
  const { isAdmin } = useViewer();
  return (
    <EmptyState
      icon={<Boxes />}
      title={title}
      description="Start a service with an SDK key, and it appears here within seconds."
      action={
        isAdmin && (
          <Button asChild variant="primary">
            <SdkKeysLink>Create an SDK key</SdkKeysLink>
          </Button>
        )
      }
    >
      {setup && <TrySdk url={setup.url} flag={setup.flag} />}
    </EmptyState>
  );
}

export function ServicesPage(): ReactNode {
  const services = useDashboardQuery("services.list", {}, WATCH_SILENCE);
  const chosen = useEnvironment();
  const chosenName = chosen.name || chosen.key;
  const [scope, setScope] = useUrlChoice("scope", ["all", "environment"]);
  const environment = scope === "all" ? "" : chosen.key;
  const [page, setPage] = usePage(environment);

  function lists(all: readonly Service[]): ReactNode {
    const rows = all
      .flatMap(({ name, deployments }) => deployments.map((deployment) => ({ name, ...deployment })))
      .filter((row) => !environment || row.environment === environment);
    if (rows.length === 0)
      return <NoServices title={`No service has connected ${environment ? `in ${chosenName}` : "yet"}`} />;
    const shown = pageOfList(rows, { page, pageSize: SERVICES_PER_PAGE });
    return (
      <>
        <div className="flex flex-col gap-3">
          <ServiceTable rows={shown.items} onChoose={(service) => setUrlParams({ service, q: null })} />
          <Pagination {...shown} onPageChange={setPage} />
        </div>
        <InstanceList environment={environment} />
      </>
    );
  }

  return (
    <Page>
      <PageHeader
        title="Services"
        description="What is connected, and whether it has applied the latest change."
        actions={
          <SegmentedControl
            aria-label="Environments shown"
            value={scope}
            onValueChange={setScope}
            options={[
              { value: "all", label: "All environments" },
              { value: "environment", label: `Only ${chosenName}` },
            ]}
          />
        }
      />
      <QueryView query={services}>{lists}</QueryView>
    </Page>
  );
}
