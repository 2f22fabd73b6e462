"use client";

import { ChartPie } from "lucide-react";
import type { ReactNode } from "react";
import { useDashboardQuery } from "@/components/data/use-dashboard-query";
import { useViewer } from "@/components/data/use-viewer";
import { DocumentTable } from "@/components/documents/document-table";
import { EmptyState } from "@/components/ui/empty-state";
import { Page, PageHeader } from "@/components/ui/page-header";
import { QueryView } from "@/components/ui/query-view";
import { formatPercent } from "@/lib/base/text/format";
import { NewHoldout } from "./new-holdout";

export function HoldoutList(): ReactNode {
  const holdouts = useDashboardQuery("holdouts.list");
  const { canEdit } = useViewer();
  return (
    <Page>
      <PageHeader
        title="Holdouts"
        description="A share of users kept out of several flags at once, to measure what those flags do together."
        actions={canEdit && <NewHoldout />}
      />
      <QueryView query={holdouts}>
        {(rows) =>
          rows.length === 0 ? (
            <EmptyState
              icon={<ChartPie />}
              title="No holdouts yet"
              description="Create one, then pick it on each flag that it should cover. The same people are held out of all of them."
            />
          ) : (
            <DocumentTable
              kind="holdout"
              rows={rows}
              heading="Held out"
              cell={({ percentage, stickyBy }) => (
                <>
                  <span className="font-medium tabular-nums">{formatPercent(percentage)}</span>
                  {stickyBy && <span className="text-muted"> by {stickyBy}</span>}
                </>
              )}
            />
          )
        }
      </QueryView>
    </Page>
  );
}
