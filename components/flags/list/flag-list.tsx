"use client";

import { keepPreviousData } from "@tanstack/react-query";
import { Flag, Plus, SearchX } from "lucide-react";
import { useSearchParams } from "next/navigation";
import type { ReactNode } from "react";
import { useViewer } from "@/components/data/use-viewer";
import { MissingFlags } from "@/components/insight/usage/missing-flags";
import { NEW_FLAG_HREF } from "@/components/links/hrefs";
import { FormError } from "@/components/ui/field";
import { ButtonLink } from "@/components/ui/link";
import { useEnvironment } from "@/components/ui/use-environment";
import { countOf } from "@/lib/base/text/format";
import type { FlagListPage } from "@/lib/features/flags";
import { useDashboardQuery } from "../../data/use-dashboard-query";
import { Banner } from "../../ui/banner";
import { Button } from "../../ui/button";
import { CodeBlock } from "../../ui/code-block";
import { EmptyState } from "../../ui/empty-state";
import { Page, PageHeader } from "../../ui/page-header";
import { Pagination } from "../../ui/pagination";
import { SkeletonRows } from "../../ui/skeleton";
import { setUrlParams } from "../../ui/use-url-state";
import { clearFilters, FlagFilters } from "./flag-filters";
import { FlagTable } from "./flag-table";
import { listInput } from "./list-input";

const FIRST_USE = `if (dimmer.flags.isEnabled("new-checkout", { user: { key: user.id } })) {
  showNewCheckout();
}`;

function Results({ items, page, pageSize, total }: FlagListPage): ReactNode {
  if (total === 0) {
    return (
      <EmptyState
        icon={<SearchX />}
        title="No flag matches"
        description="Archived flags show only under the state “Archived”."
        action={<Button onClick={clearFilters}>Clear the filters</Button>}
      />
    );
  }
  function turnTo(next: number): void {
    setUrlParams({ page: next > 1 ? String(next) : null });
    scrollTo(0, 0);
  }
  return (
    <>
      <FlagTable rows={items} />
      <Pagination page={page} pageSize={pageSize} total={total} onPageChange={turnTo} />
    </>
  );
}

export function FlagList(): ReactNode {
  const parameters = useSearchParams();
  const input = listInput(useEnvironment().key, (name) => parameters.get(name));
  const { data, error } = useDashboardQuery("flags.list", input, { placeholderData: keepPreviousData });
  const empty = data?.counts.all === 0;
  const killed = data?.counts.killed ?? 0;
  const create = useViewer().canEdit && (
    <ButtonLink variant="primary" href={NEW_FLAG_HREF}>
      <Plus />
      New flag
    </ButtonLink>
  );

  return (
    <Page>
      <PageHeader
        title="Flags"
        description="What each flag serves, and where it is on."
        meta={
          <span role="status" className="text-muted">
            {data && !empty && countOf(data.total, "flag")}
          </span>
        }
        actions={!empty && create}
      />
      <FormError error={error} />
      <MissingFlags />
      {empty ? (
        <EmptyState
          icon={<Flag />}
          title="Create your first flag"
          description="A flag lets you release a feature to some people, test variants, or change a setting, without a deploy."
          action={create}
        >
          <CodeBlock title="Then read it in your code" code={FIRST_USE} />
        </EmptyState>
      ) : (
        <div className="flex flex-col gap-3">
          {killed > 0 && input.state !== "killed" && (
            <Banner
              tone="danger"
              title={`${countOf(killed, "flag is", "flags are")} killed`}
              action={
                <ButtonLink size="sm" href="/flags?state=killed">
                  Show
                </ButtonLink>
              }
            />
          )}
          <FlagFilters />
          {data ? <Results {...data} /> : !error && <SkeletonRows />}
        </div>
      )}
    </Page>
  );
}
