"use client";

import { useSearchParams } from "next/navigation";
import { startTransition, useOptimistic, type ReactNode } from "react";
import { Page, PageHeader } from "@/components/ui/page-header";
import { setUrlParams } from "@/components/ui/use-url-state";
import { EventPages } from "./event-pages";
import { ExportButton, HistoryFilters } from "./history-filters";
import { readHistoryQuery, type Filter } from "./history-query";

export function FullHistory(): ReactNode {
  const params = useSearchParams();
  const { filter, page } = readHistoryQuery((name) => params.get(name));
  const [typed, showAtOnce] = useOptimistic(filter, (shown, changes: Filter) => ({ ...shown, ...changes }));

  function changeFilter(changes: Filter): void {
    startTransition(() => {
      showAtOnce(changes);
      setUrlParams({
        ...Object.fromEntries(Object.entries(changes).map(([name, value]) => [name, value || null])),
        page: null,
      });
    });
  }

  return (
    <Page>
      <PageHeader
        title="Audit log"
        description="Who changed what, when and why. An undo is a new change, so nothing is ever lost."
        actions={<ExportButton filter={filter} />}
      />
      <div className="flex flex-col gap-3">
        <HistoryFilters filter={typed} onChange={changeFilter} />
        <EventPages
          filter={filter}
          page={page}
          onPageChange={(next) => setUrlParams({ page: next > 1 ? String(next) : null })}
          onActorClick={(actor) => changeFilter({ actor })}
        />
      </div>
    </Page>
  );
}
