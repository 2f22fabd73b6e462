"use client";

import { ShieldCheck } from "lucide-react";
import type { ReactNode } from "react";
import { useViewer } from "@/components/data/use-viewer";
import { CardList } from "@/components/ui/card";
import { ButtonLink } from "@/components/ui/link";
import { useEnvironments } from "@/components/ui/use-environment";
import { useDashboardQuery } from "../data/use-dashboard-query";
import { EmptyState } from "../ui/empty-state";
import { Page, PageHeader } from "../ui/page-header";
import { Pagination } from "../ui/pagination";
import { QueryView } from "../ui/query-view";
import { NamedTabs, TabPanel, Tabs } from "../ui/tabs";
import { usePage } from "../ui/use-page";
import { useUrlChoice } from "../ui/use-url-state";
import { listInput, TABS } from "./list-input";
import { RequestRow } from "./request-row";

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
                      <RequestRow key={request.id} request={request} />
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
