"use client";

import { FlaskConical, Trash2 } from "lucide-react";
import type { ReactNode } from "react";
import { useWrite } from "@/components/changes/use-write";
import { useActions } from "@/components/data/data-provider";
import { useDashboardQuery } from "@/components/data/use-dashboard-query";
import { useViewer } from "@/components/data/use-viewer";
import { evaluatorLink } from "@/components/links/evaluator";
import { Button } from "@/components/ui/button";
import { CodeBlock } from "@/components/ui/code-block";
import { ConfirmDialog } from "@/components/ui/confirm-dialog";
import { EmptyState } from "@/components/ui/empty-state";
import { EnvironmentBadge } from "@/components/ui/environment-badge";
import { ButtonLink } from "@/components/ui/link";
import { QueryView } from "@/components/ui/query-view";
import { Sheet } from "@/components/ui/sheet";
import { AbsoluteTime } from "@/components/ui/time";
import type { ReportedContext } from "@/lib/features/insight";
import { titleOf } from "./attributes";

function Details({ reported }: { reported: ReportedContext }): ReactNode {
  const facts = {
    Environment: <EnvironmentBadge environment={reported.environment} />,
    "Reported by": reported.service ?? "An unnamed service",
    "First seen": <AbsoluteTime value={reported.firstSeenAt} />,
    "Last seen": <AbsoluteTime value={reported.lastSeenAt} />,
  };
  return (
    <div className="flex flex-col gap-4">
      <dl className="grid grid-cols-[auto_1fr] items-center gap-x-6 gap-y-2">
        {Object.entries(facts).map(([term, value]) => (
          <div key={term} className="contents">
            <dt className="text-muted">{term}</dt>
            <dd className="wrap-anywhere">{value}</dd>
          </div>
        ))}
      </dl>
      <CodeBlock title="JSON" code={JSON.stringify(reported.context, null, 2)} wrap />
    </div>
  );
}

function Actions({ reported, onDeleted }: { reported: ReportedContext; onDeleted: () => void }): ReactNode {
  const { id, context, environment } = reported;
  const { canEdit } = useViewer();
  const remove = useWrite(useActions().deleteContextAction, { success: "Context deleted" });
  return (
    <>
      {canEdit && (
        <ConfirmDialog
          trigger={
            <Button variant="danger-outline" className="mr-auto">
              <Trash2 />
              Delete
            </Button>
          }
          title="Delete this context?"
          description="Its attributes are erased, and history keeps none of them, so this cannot be undone. It comes back if a service reports it again."
          confirmLabel="Delete context"
          tone="danger"
          onConfirm={() => remove.run({ id }).then(onDeleted)}
        />
      )}
      <ButtonLink variant="primary" href={evaluatorLink({ contexts: [context], environment })}>
        <FlaskConical />
        Open in the evaluator
      </ButtonLink>
    </>
  );
}

export function ContextSheet({ id, onClose }: { id: string; onClose: () => void }): ReactNode {
  const query = useDashboardQuery("contexts.get", { id });
  const gone = query.error?.code === "not_found";
  const reported = gone ? undefined : query.data;
  return (
    <Sheet
      open
      onOpenChange={onClose}
      title={<span className="line-clamp-2 wrap-anywhere">{reported ? titleOf(reported) : "Context"}</span>}
      footer={reported && <Actions reported={reported} onDeleted={onClose} />}
    >
      {gone ? (
        <EmptyState title="This context is gone" description="It was deleted, or has aged out." />
      ) : (
        <QueryView query={query}>{(data) => <Details reported={data} />}</QueryView>
      )}
    </Sheet>
  );
}
