"use client";

import type { ReactNode } from "react";
import { RelativeTime } from "@/components/ui/relative-time";
import { Table, TBody, Td, Th, THead, Tr } from "@/components/ui/table";
import type { ReportedContext } from "@/lib/features/insight";
import { attributesOf, titleOf } from "./attributes";

const MOST_SHOWN = 8;

/** What the title and the other columns do not say already. */
function summaryOf({ context, keys }: ReportedContext): string {
  const shown = new Set(["service.key", ...keys.flatMap(({ kind }) => [kind, `${kind}.key`])]);
  return attributesOf(context)
    .filter(([path]) => !shown.has(path))
    .slice(0, MOST_SHOWN)
    .map(([path, value]) => `${path}: ${typeof value === "string" ? value : JSON.stringify(value)}`)
    .join(" · ");
}

interface ContextTableProps {
  contexts: readonly ReportedContext[];
  onInspect: (id: string) => void;
}

export function ContextTable({ contexts, onInspect }: ContextTableProps): ReactNode {
  return (
    <Table aria-label="Contexts">
      <THead>
        <Th className="w-full">Context</Th>
        <Th className="max-sm:hidden">Service</Th>
        <Th>Last seen</Th>
      </THead>
      <TBody>
        {contexts.map((reported) => (
          <Tr key={reported.id} className="relative">
            <Td className="max-w-0">
              <button
                type="button"
                onClick={() => onInspect(reported.id)}
                className="block max-w-full rounded text-left font-medium after:absolute after:inset-0"
              >
                <span className="block truncate">{titleOf(reported)}</span>
              </button>
              <div className="truncate font-mono text-xs text-muted">{summaryOf(reported)}</div>
            </Td>
            <Td className="max-w-48 truncate max-sm:hidden">{reported.service}</Td>
            <Td className="text-muted">
              <RelativeTime value={reported.lastSeenAt} />
            </Td>
          </Tr>
        ))}
      </TBody>
    </Table>
  );
}
