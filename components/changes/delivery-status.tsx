"use client";

import { ChevronDown, CircleCheck, Clock } from "lucide-react";
import { useId, useState, type ReactNode } from "react";
import type { QueryData, QueryInput } from "@/components/data/query-key";
import { useDashboardQuery } from "@/components/data/use-dashboard-query";
import { BareButton } from "@/components/ui/bare-button";
import { cn } from "@/components/ui/cn";
import { Link } from "@/components/ui/link";
import { RelativeTime } from "@/components/ui/time";
import { countOf, formatCount } from "@/lib/base/text/format";
import { ConnectionBadge, instanceName, serviceHref } from "./instance-labels";

type Delivery = QueryData<"delivery.get">;

/** Every write makes every instance report, so those reports are followed only while a new change is on its way. */
function topicsFor(delivery: Delivery | undefined): string[] {
  return !delivery || (delivery.recent && delivery.applied < delivery.total) ? ["services"] : [];
}

function Behind({
  id,
  delivery,
  environment,
}: {
  id: string;
  delivery: Delivery;
  environment: string;
}): ReactNode {
  const { behind, total, applied } = delivery;
  const others = total - applied - behind.length;
  return (
    <ul
      id={id}
      aria-label="Instances that have not applied it"
      className="order-last flex w-full flex-col gap-1 text-xs"
    >
      {behind.map((instance) => (
        <li key={instance.id} className="flex min-h-6 flex-wrap items-center gap-x-2 text-muted">
          Waiting for{" "}
          <Link
            href={`${serviceHref(instance.service)}&env=${environment}`}
            className="link font-medium wrap-anywhere text-fg"
          >
            {instance.service}
          </Link>{" "}
          <span className="font-mono wrap-anywhere">{instanceName(instance)}</span>{" "}
          <ConnectionBadge connection={instance.connection} />{" "}
          <span>
            seen <RelativeTime value={instance.lastSeenAt} />
          </span>
        </li>
      ))}
      {others > 0 && (
        <li>
          <Link href={`/services?env=${environment}`} className="link leading-6">
            And {formatCount(others)} more
          </Link>
        </li>
      )}
    </ul>
  );
}

/**
 * How many instances have the latest change to a flag or a boost. It belongs in a wrapping flex row, below which it
 * lists those that lag.
 */
export function DeliveryStatus({
  of: about,
  className,
}: {
  of: QueryInput<"delivery.get">;
  className?: string;
}): ReactNode {
  const { data, refetch } = useDashboardQuery("delivery.get", about, { topics: topicsFor });
  const [open, setOpen] = useState(false);
  const listId = useId();
  // It takes its room before the answer comes, or the buttons below it would move under a finger.
  const classes = cn(
    "inline-flex min-h-6 max-w-full min-w-38 shrink-0 items-center gap-1 text-xs text-muted tabular-nums",
    className,
  );
  if (!data) return <span className={classes} />;

  const { total, applied, unacknowledged } = data;
  if (total === 0) {
    const silent = `Not reported by ${countOf(unacknowledged, "instance")}`;
    return <span className={classes}>{unacknowledged > 0 ? silent : "No instance is connected"}</span>;
  }
  const count = `Applied by ${formatCount(applied)} of ${formatCount(total)}`;
  const unknown = unacknowledged > 0 && `, ${formatCount(unacknowledged)} more not reported`;
  if (applied === total) {
    return (
      <span className={classes}>
        <CircleCheck aria-hidden className="size-3.5 text-success" />
        {count}
        {unknown}
      </span>
    );
  }

  function toggle(): void {
    setOpen(!open);
    // Nothing announces that an instance has fallen silent.
    if (!open) void refetch();
  }
  return (
    <>
      <BareButton
        title="Show who lags"
        aria-expanded={open}
        aria-controls={open ? listId : undefined}
        onClick={toggle}
        className={cn(classes, "rounded font-medium text-fg hover:underline")}
      >
        <Clock aria-hidden className="size-3.5 text-warning" />
        {count}
        {unknown}
        <ChevronDown aria-hidden className={cn("size-3.5 text-muted", open && "rotate-180")} />
      </BareButton>
      {open && <Behind id={listId} delivery={data} environment={about.environment} />}
    </>
  );
}
