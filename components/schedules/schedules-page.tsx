"use client";

import { CalendarClock } from "lucide-react";
import type { ReactNode } from "react";
import { ButtonLink } from "@/components/ui/link";
import { countOf } from "@/lib/base/text/format";
import { useDashboardQuery } from "../data/use-dashboard-query";
import { Banner } from "../ui/banner";
import { Button } from "../ui/button";
import { EmptyState } from "../ui/empty-state";
import { Page, PageHeader } from "../ui/page-header";
import { Pagination } from "../ui/pagination";
import { QueryView } from "../ui/query-view";
import { NamedTabs, TabPanel, Tabs } from "../ui/tabs";
import { usePage } from "../ui/use-page";
import { useUrlChoice } from "../ui/use-url-state";
import { listInput, TABS } from "./list-input";
import { ScheduleCard } from "./schedule-card";

/** A failed schedule leaves the open ones, so they say where it went until someone removes it. */
function Failures({ onShow }: { onShow: () => void }): ReactNode {
  const total = useDashboardQuery("schedules.list", { status: "failed", pageSize: 1 }).data?.total;
  if (!total) return null;
  const show = (
    <Button size="sm" onClick={onShow}>
      Show ended
    </Button>
  );
  return (
    <Banner tone="danger" role="status" action={show}>
      {countOf(total, "schedule has", "schedules have")} failed.
    </Banner>
  );
}

export function SchedulesPage(): ReactNode {
  const [tab, setTab] = useUrlChoice("tab", TABS);
  const [page, setPage] = usePage(tab);
  const query = useDashboardQuery("schedules.list", listInput(tab, page));
  const empty = (
    <EmptyState
      icon={<CalendarClock />}
      title={tab === "open" ? "Nothing is scheduled" : "No schedule has ended yet"}
      description="On a flag's page, schedule a change for a time, or ramp a rule up in steps."
      action={<ButtonLink href="/flags">Choose a flag</ButtonLink>}
    />
  );
  return (
    <Page className="gap-4">
      <PageHeader title="Schedules" description="Timed changes and ramps, in every environment." />
      <Tabs value={tab} onValueChange={setTab}>
        <NamedTabs label="Schedules" names={TABS} />
        <TabPanel value={tab} className="flex flex-col gap-3">
          {tab === "open" && <Failures onShow={() => setTab("ended")} />}
          <QueryView query={query}>
            {({ items, total, pageSize }) => (
              <>
                {total === 0 && empty}
                {items.map((schedule) => (
                  <ScheduleCard key={schedule.id} schedule={schedule} />
                ))}
                <Pagination page={page} pageSize={pageSize} total={total} onPageChange={setPage} />
              </>
            )}
          </QueryView>
        </TabPanel>
      </Tabs>
    </Page>
  );
}
