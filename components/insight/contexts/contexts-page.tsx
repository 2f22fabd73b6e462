"use client";

import { keepPreviousData } from "@tanstack/react-query";
import { Fingerprint } from "lucide-react";
import type { ReactNode } from "react";
import { useDashboardQuery } from "@/components/data/use-dashboard-query";
import { BareButton } from "@/components/ui/bare-button";
import { CodeBlock } from "@/components/ui/code-block";
import { EmptyState } from "@/components/ui/empty-state";
import { Page, PageHeader } from "@/components/ui/page-header";
import { Pagination } from "@/components/ui/pagination";
import { QueryView } from "@/components/ui/query-view";
import { SearchInput } from "@/components/ui/search-input";
import { Table, TBody, Td, Th, THead, Tr } from "@/components/ui/table";
import { RelativeTime } from "@/components/ui/time";
import { useEnvironment } from "@/components/ui/use-environment";
import { usePage } from "@/components/ui/use-page";
import { useUrlState } from "@/components/ui/use-url-state";
import { countOf } from "@/lib/base/text/format";
import type { ReportedContext } from "@/lib/features/insight";
import { attributesOf, titleOf } from "./attributes";
import { ContextSheet } from "./context-sheet";
import { contextsInput } from "./contexts-input";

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

function ContextTable({ contexts, onInspect }: ContextTableProps): ReactNode {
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
              <BareButton
                onClick={() => onInspect(reported.id)}
                className="block max-w-full rounded text-left font-medium after:absolute after:inset-0"
              >
                <span className="block truncate">{titleOf(reported)}</span>
              </BareButton>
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

const EXAMPLE = `dimmer.flags.isEnabled("new-checkout", {
  user: { key: "u1", plan: "pro" },
});`;

function NoContexts({ environmentName }: { environmentName: string }): ReactNode {
  return (
    <EmptyState
      icon={<Fingerprint />}
      title={`No contexts reported in ${environmentName}`}
      description="The SDK reports a sample of the contexts that flags are read for, unless it is set to send only their shapes, or nothing."
    >
      <CodeBlock title="In a service" code={EXAMPLE} />
    </EmptyState>
  );
}

export function ContextsPage(): ReactNode {
  const environment = useEnvironment();
  const [search, setSearch] = useUrlState("q");
  const [inspected, inspect] = useUrlState("id");
  const [page, setPage] = usePage(environment.key, search);
  const contexts = useDashboardQuery("contexts.list", contextsInput(environment.key, search, page), {
    placeholderData: keepPreviousData,
  });
  return (
    <Page>
      <PageHeader
        title="Contexts"
        description="The users and accounts that services reported in the last 7 days. They fill in suggestions in rules, and show whom a change would affect."
      />
      <div className="flex flex-col gap-3">
        <div className="flex flex-wrap items-center justify-between gap-2">
          <SearchInput label="Search contexts" value={search} onValueChange={setSearch} />
          <p role="status" className="text-xs text-muted tabular-nums">
            {contexts.data && countOf(contexts.data.total, "context")}
          </p>
        </div>
        <QueryView query={contexts}>
          {({ items, total, pageSize }) => (
            <>
              {items.length > 0 ? (
                <ContextTable contexts={items} onInspect={inspect} />
              ) : search || total > 0 ? (
                <EmptyState
                  title="No context matches"
                  description="The search looks in every attribute's name and value."
                />
              ) : (
                <NoContexts environmentName={environment.name || environment.key} />
              )}
              <Pagination page={page} pageSize={pageSize} total={total} onPageChange={setPage} />
            </>
          )}
        </QueryView>
      </div>
      {inspected && <ContextSheet id={inspected} onClose={() => inspect("")} />}
    </Page>
  );
}
