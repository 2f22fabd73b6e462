"use client";

import { Target } from "lucide-react";
import type { ReactNode } from "react";
import { useActions } from "../data/data-provider";
import { useDashboardQuery } from "../data/use-dashboard-query";
import { CreateDialog } from "../documents/create-dialog";
import { DocumentTable } from "../documents/document-table";
import { useViewer } from "../shell/use-viewer";
import { EmptyState } from "../ui/empty-state";
import { Page, PageHeader } from "../ui/page-header";
import { QueryView } from "../ui/query-view";

export function SegmentList(): ReactNode {
  const segments = useDashboardQuery("segments.list");
  const { create } = useActions().segments;
  const { canEdit } = useViewer();
  return (
    <Page>
      <PageHeader
        title="Segments"
        description="Named sets of users or accounts, which any rule in any environment can target."
        actions={canEdit && <CreateDialog kind="segment" action={create} defaults={{}} />}
      />
      <QueryView query={segments}>
        {(rows) =>
          rows.length === 0 ? (
            <EmptyState
              icon={<Target />}
              title="No segments yet"
              description="Define a group such as “beta testers” once, by conditions or by a pasted list of ids. Then choose “In a segment” in a flag's rule."
            />
          ) : (
            <DocumentTable
              kind="segment"
              rows={rows}
              heading="Members"
              cell={({ members }) => (
                <span className="line-clamp-2 max-w-xl wrap-anywhere text-muted">
                  {members || "Nobody yet"}
                </span>
              )}
            />
          )
        }
      </QueryView>
    </Page>
  );
}
