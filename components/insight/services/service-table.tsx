"use client";

import type { ReactNode } from "react";
import { StateBadge } from "@/components/changes/instance-labels";
import { Badge } from "@/components/ui/badge";
import { EnvironmentBadge } from "@/components/ui/environment-badge";
import { RelativeTime } from "@/components/ui/relative-time";
import { Table, TBody, Td, Th, THead, Tr } from "@/components/ui/table";
import { formatCount } from "@/lib/base/text/format";
import type { Deployment } from "@/lib/features/insight";

export type ServiceRow = Deployment & { name: string };

function Propagation({ instances, current, behind }: Deployment): ReactNode {
  if (instances === 0) return <Badge>Not running</Badge>;
  if (behind > 0) return <StateBadge behind>{formatCount(behind)} behind</StateBadge>;
  return current > 0 ? <StateBadge behind={false} /> : <Badge>Not reported</Badge>;
}

interface ServiceTableProps {
  rows: readonly ServiceRow[];
  onChoose: (service: string) => void;
}

export function ServiceTable({ rows, onChoose }: ServiceTableProps): ReactNode {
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
              <button
                type="button"
                onClick={() => onChoose(row.name)}
                className="block min-h-6 rounded text-left font-medium wrap-anywhere hover:underline"
              >
                {row.name}
              </button>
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
