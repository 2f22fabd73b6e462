"use client";

import { Inbox } from "lucide-react";
import type { ReactNode } from "react";
import { useWrite } from "@/components/changes/use-write";
import { CardList } from "@/components/ui/card";
import { RelativeTime } from "@/components/ui/time";
import { countOf, formatCount } from "@/lib/base/text/format";
import type { Delivery } from "@/lib/features/webhooks";
import { useActions } from "../data/data-provider";
import type { QueryData } from "../data/query-key";
import { useDashboardQuery } from "../data/use-dashboard-query";
import { Badge } from "../ui/badge";
import { Button } from "../ui/button";
import { CodeBlock } from "../ui/code-block";
import { EmptyState } from "../ui/empty-state";
import { QueryView } from "../ui/query-view";

interface Hold {
  /** Nothing goes out for now, because the webhook is paused or its receiver has asked for a rest. */
  held: boolean;
}

export function DeliveryBadge({
  status,
  outcome,
  held,
}: Pick<Delivery, "status" | "outcome"> & Hold): ReactNode {
  if (status === "delivered") return <Badge tone="success">Delivered</Badge>;
  if (status === "failed") return <Badge tone="danger">Failed</Badge>;
  return outcome ? <Badge tone="warning">Retrying</Badge> : <Badge>{held ? "Waiting" : "Sending"}</Badge>;
}

function DeliveryRow({
  delivery,
  held,
}: Hold & {
  delivery: QueryData<"webhooks.deliveries">["items"][number];
}): ReactNode {
  const { id, summary, body, status, outcome, attempts, nextAttemptAt, createdAt } = delivery;
  const retry = useWrite(useActions().retryDeliveryAction);
  return (
    <li className="flex flex-col gap-1 p-3">
      <div className="flex items-start justify-between gap-3">
        <span className="min-w-0 font-medium wrap-anywhere">{summary}</span>
        <DeliveryBadge status={status} outcome={outcome} held={held} />
      </div>
      <p className="text-xs wrap-anywhere text-muted">
        <RelativeTime value={createdAt} />
        {outcome && ` · ${countOf(attempts, "attempt")} · ${outcome}`}
        {outcome && nextAttemptAt && (
          <>
            {" "}
            Next: <RelativeTime value={nextAttemptAt} />.
          </>
        )}
      </p>
      <div className="flex items-start justify-between gap-3">
        <details className="min-w-0 flex-1">
          <summary className="w-fit cursor-pointer text-xs/7 text-muted hover:text-fg">Body</summary>
          <CodeBlock code={JSON.stringify(JSON.parse(body), null, 2)} />
        </details>
        {outcome && status !== "delivered" && (
          <Button size="sm" loading={retry.pending} onClick={() => retry.fire({ id })}>
            Retry now
          </Button>
        )}
      </div>
    </li>
  );
}

export function DeliveryLog({ webhookId, held }: Hold & { webhookId: string }): ReactNode {
  return (
    <QueryView query={useDashboardQuery("webhooks.deliveries", { webhookId })}>
      {({ items, total }) =>
        total === 0 ? (
          <EmptyState
            icon={<Inbox />}
            title="Nothing sent yet"
            description="Make a change, or send a test."
          />
        ) : (
          <>
            <CardList aria-label="Deliveries">
              {items.map((delivery) => (
                <DeliveryRow key={delivery.id} delivery={delivery} held={held} />
              ))}
            </CardList>
            {total > items.length && (
              <p className="text-xs text-muted">
                The newest {items.length} of {formatCount(total)}. The API lists them all.
              </p>
            )}
          </>
        )
      }
    </QueryView>
  );
}
