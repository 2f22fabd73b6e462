"use client";

import { keepPreviousData } from "@tanstack/react-query";
import { X } from "lucide-react";
import type { ReactNode } from "react";
import { WATCH_SILENCE } from "@/components/changes/instance-labels";
import { useDashboardQuery } from "@/components/data/use-dashboard-query";
import { Button } from "@/components/ui/button";
import { Section } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/empty-state";
import { Pagination } from "@/components/ui/pagination";
import { QueryView } from "@/components/ui/query-view";
import { SearchInput } from "@/components/ui/search-input";
import { usePage } from "@/components/ui/use-page";
import { useUrlState } from "@/components/ui/use-url-state";
import { InstanceTable } from "./instance-table";
import { instancesInput } from "./instances-input";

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
