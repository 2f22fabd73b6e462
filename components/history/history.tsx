"use client";

import { useState, type ReactNode } from "react";
import { EventPages } from "./event-pages";
import { ExportButton, HistoryFilters } from "./history-filters";
import { readHistoryQuery, type Filter } from "./history-query";

/** The history of one thing. `kind` and `resourceKey` are those of its audit rows. */
export function History({ kind, resourceKey }: { kind: string; resourceKey: string }): ReactNode {
  const [chosen, setChosen] = useState<Filter>({});
  const [page, setPage] = useState(1);
  const filter = {
    ...readHistoryQuery((name) => chosen[name as keyof Filter]).filter,
    kind,
    key: resourceKey,
  };

  function changeFilter(changes: Filter): void {
    setChosen({ ...chosen, ...changes });
    setPage(1);
  }

  return (
    <div className="flex flex-col gap-3">
      <div className="flex flex-wrap items-start gap-2">
        <HistoryFilters oneResource filter={chosen} onChange={changeFilter} />
        <ExportButton filter={filter} />
      </div>
      <EventPages
        oneResource
        filter={filter}
        page={page}
        onPageChange={setPage}
        onActorClick={(actor) => changeFilter({ actor })}
      />
    </div>
  );
}
