"use client";

import { keepPreviousData } from "@tanstack/react-query";
import { History } from "lucide-react";
import type { ReactNode } from "react";
import { useDashboardQuery } from "@/components/data/use-dashboard-query";
import { EmptyState } from "@/components/ui/empty-state";
import { Pagination } from "@/components/ui/pagination";
import { QueryView } from "@/components/ui/query-view";
import { PAGE_SIZE, type Filter } from "./audit-query";
import { EntryList, type EntryOptions } from "./entry-list";

interface EntryPagesProps extends EntryOptions {
  filter: Filter;
  page: number;
  onPageChange: (page: number) => void;
}

export function EntryPages({ filter, page, onPageChange, ...options }: EntryPagesProps): ReactNode {
  const history = useDashboardQuery("audit.list", { ...filter, page }, { placeholderData: keepPreviousData });
  return (
    <QueryView query={history}>
      {({ entries, total }) => (
        <>
          {entries.length === 0 ? (
            <EmptyState
              icon={<History />}
              title="No changes found"
              description="Each change appears here as it is made. With a filter on, try a wider one."
            />
          ) : (
            <EntryList label="History" entries={entries} {...options} />
          )}
          <Pagination page={page} pageSize={PAGE_SIZE} total={total} onPageChange={onPageChange} />
        </>
      )}
    </QueryView>
  );
}
