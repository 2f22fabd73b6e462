"use client";

import { ChevronRight, ShieldCheck } from "lucide-react";
import type { ReactNode } from "react";
import { useViewer } from "@/components/data/use-viewer";
import { requestHref } from "@/components/links/hrefs";
import { CardList } from "@/components/ui/card";
import { ButtonLink, Link } from "@/components/ui/link";
import { useEnvironments } from "@/components/ui/use-environment";
import type { RequestView } from "@/lib/features/approvals";
import { useDashboardQuery } from "../data/use-dashboard-query";
import { EmptyState } from "../ui/empty-state";
import { Page, PageHeader } from "../ui/page-header";
import { Pagination } from "../ui/pagination";
import { QueryView } from "../ui/query-view";
import { NamedTabs, TabPanel, Tabs } from "../ui/tabs";
import { usePage } from "../ui/use-page";
import { useUrlChoice } from "../ui/use-url-state";
import { listInput, TABS } from "./list-input";
import { RequestBadges, RequestedBy } from "./request-parts";

function Row({ request }: { request: RequestView }): ReactNode {
  return (
    <li className="relative flex items-center gap-3 px-3 py-2.5 first:rounded-t-lg last:rounded-b-lg hover:bg-subtle">
      <div className="flex min-w-0 grow flex-col gap-1">
        <Link
          href={requestHref(request.id)}
          className="font-medium wrap-anywhere after:absolute after:inset-0"
        >
          {request.summary}
        </Link>
        <div className="flex flex-wrap items-center gap-x-2 gap-y-1">
          <RequestBadges request={request} />
          <span className="line-clamp-2 text-xs wrap-anywhere text-muted">
            <RequestedBy request={request} />
          </span>
        </div>
      </div>
      <ChevronRight aria-hidden className="size-4 shrink-0 text-muted" />
    </li>
  );
}

function NoRequests({ pending }: { pending: boolean }): ReactNode {
  const { isAdmin } = useViewer();
  const guarded = useEnvironments().filter((environment) => environment.protected);
  if (guarded.length > 0)
    return (
      <EmptyState
        icon={<ShieldCheck />}
        title={pending ? "Nothing waits for approval" : "No request has been closed yet"}
        description={`Changes that affect ${guarded.map(({ name }) => name).join(" or ")} appear here.`}
      />
    );
  return (
    <EmptyState
      icon={<ShieldCheck />}
      title="No environment is protected"
      description="Once an admin protects one, a change that affects it waits here for a second person."
      action={isAdmin && <ButtonLink href="/environments">Choose an environment</ButtonLink>}
    />
  );
}

export function ApprovalsPage(): ReactNode {
  const [tab, setTab] = useUrlChoice("tab", TABS);
  const [page, setPage] = usePage(tab);
  const query = useDashboardQuery("approvals.list", listInput(tab, page));
  return (
    <Page className="gap-4">
      <PageHeader
        title="Approvals"
        description="A change to a protected environment waits for a second person. Kill switches and boosts never wait."
      />
      <Tabs value={tab} onValueChange={setTab}>
        <NamedTabs label="Requests" names={TABS} />
        <TabPanel value={tab} className="flex flex-col gap-3">
          <QueryView query={query}>
            {({ items, total, pageSize }) => (
              <>
                {total === 0 && <NoRequests pending={tab === "pending"} />}
                {items.length > 0 && (
                  <CardList aria-label="Change requests">
                    {items.map((request) => (
                      <Row key={request.id} request={request} />
                    ))}
                  </CardList>
                )}
                <Pagination page={page} pageSize={pageSize} total={total} onPageChange={setPage} />
              </>
            )}
          </QueryView>
        </TabPanel>
      </Tabs>
    </Page>
  );
}
