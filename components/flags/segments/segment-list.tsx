"use client";

import { Target } from "lucide-react";
import type { ReactNode } from "react";
import { useActions } from "@/components/data/data-provider";
import { useDashboardQuery } from "@/components/data/use-dashboard-query";
import { useViewer } from "@/components/data/use-viewer";
import { CreateDialog } from "@/components/documents/create-dialog";
import { DocumentTable } from "@/components/documents/document-table";
import { EmptyState } from "@/components/ui/empty-state";
import { Page, PageHeader } from "@/components/ui/page-header";
import { QueryView } from "@/components/ui/query-view";

export function SegmentList(): ReactNode {
  const segments = useDashboardQuery("segments.list");
  const create = useActions().createSegmentAction;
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
