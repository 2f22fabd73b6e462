"use client";

import type { ReactNode } from "react";
import { EntryList } from "../audit/entry-list";
import { BoostRow } from "../boosts/boost-row";
import { QuickBoost } from "../boosts/quick-boost";
import { useDashboardQuery } from "../data/use-dashboard-query";
import { LaggingInstances } from "../services/lagging-instances";
import { Link } from "../shell/link";
import { Button } from "../ui/button";
import { Card, Section } from "../ui/card";
import { Page, PageHeader } from "../ui/page-header";
import { QueryView } from "../ui/query-view";
import { BackupWarning } from "./backup-warning";
import { Checklist } from "./checklist";
import { DiskWarning } from "./disk-warning";
import { KilledFlags } from "./killed-flags";
import { LATEST_CHANGES } from "./latest-changes-input";
import { StatusTiles } from "./status-tiles";

function ActiveBoosts(): ReactNode {
  const { data: boosts = [] } = useDashboardQuery("boosts.list");
  if (boosts.length === 0) return null;
  return (
    <Section title="Active boosts">
      <Card>
        <ul className="divide-y">
          {boosts.map((boost) => (
            <li key={boost.key} className="px-3 py-1">
              <BoostRow boost={boost} />
            </li>
          ))}
        </ul>
      </Card>
    </Section>
  );
}

function LatestChanges(): ReactNode {
  const history = useDashboardQuery("audit.list", LATEST_CHANGES);
  const all = (
    <Button asChild variant="ghost" size="sm">
      <Link href="/audit">See all</Link>
    </Button>
  );
  return (
    <Section title="Latest changes" actions={all}>
      <QueryView query={history}>
        {({ entries }) =>
          entries.length > 0 ? (
            <EntryList label="Latest changes" entries={entries} />
          ) : (
            <Card className="p-4 text-muted">
              Each change to a flag or a log level appears here, with a way to undo it.
            </Card>
          )
        }
      </QueryView>
    </Section>
  );
}

export function Home(): ReactNode {
  return (
    <Page>
      <PageHeader title="Home" description="What is out of the ordinary right now, in every environment." />
      <DiskWarning />
      <BackupWarning />
      <StatusTiles />
      <KilledFlags />
      <ActiveBoosts />
      <LaggingInstances />
      <Checklist />
      <QuickBoost />
      <LatestChanges />
    </Page>
  );
}
