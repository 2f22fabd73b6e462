"use client";

import { keepPreviousData } from "@tanstack/react-query";
import { History } from "lucide-react";
import type { ReactNode } from "react";
import { useDashboardQuery } from "@/components/data/use-dashboard-query";
import { EmptyState } from "@/components/ui/empty-state";
import { Pagination } from "@/components/ui/pagination";
import { QueryView } from "@/components/ui/query-view";
import type { Filter } from "./history-query";
import { EventList } from "./event-list";
import type { EventOptions } from "./event-row";

interface EventPagesProps extends EventOptions {
  filter: Filter;
  page: number;
  onPageChange: (page: number) => void;
}

export function EventPages({ filter, page, onPageChange, ...options }: EventPagesProps): ReactNode {
  const history = useDashboardQuery("audit.list", { ...filter, page }, { placeholderData: keepPreviousData });
  return (
    <QueryView query={history}>
      {({ items, total, pageSize }) => (
        <>
          {items.length === 0 ? (
            <EmptyState
              icon={<History />}
              title="No changes found"
              description="Each change appears here as it is made. With a filter on, try a wider one."
            />
          ) : (
            <EventList label="History" events={items} filter={filter} {...options} />
          )}
          <Pagination page={page} pageSize={pageSize} total={total} onPageChange={onPageChange} />
        </>
      )}
    </QueryView>
  );
}
