"use client";

import { CircleCheck, Clock } from "lucide-react";
import type { ReactNode } from "react";
import { useDashboardQuery } from "@/components/data/use-dashboard-query";
import { Link } from "@/components/ui/link";
import { useEnvironments } from "@/components/ui/use-environment";
import { countOf, formatCount, listSome } from "@/lib/base/text/format";
import type { Propagation } from "@/lib/features/insight";
import type { Receipt } from "@/lib/kernel/write/write";
import { WATCH_SILENCE } from "./instance-labels";

const MOST_NAMED = 2;

function Waiting({ propagation: { behind, total, applied } }: { propagation: Propagation }): ReactNode {
  const named = behind.slice(0, MOST_NAMED);
  const others = total - applied - named.length;
  return (
    <span className="mt-0.5 block wrap-anywhere">
      Waiting for{" "}
      {named.map(({ service, hostname, instanceId }) => `${service} (${hostname ?? instanceId})`).join(", ")}
      {others > 0 && (
        <>
          {" and "}
          <Link href="/services" className="link whitespace-nowrap">
            {formatCount(others)} more
          </Link>
        </>
      )}
    </span>
  );
}

function Progress({ propagation }: { propagation: Propagation }): ReactNode {
  const { total, applied, unacknowledged } = propagation;
  const done = applied === total;
  const Icon = done ? CircleCheck : Clock;
  return (
    <>
      <span
        className={`flex items-center gap-1 font-medium tabular-nums ${done ? "text-success" : "text-fg"}`}
      >
        <Icon aria-hidden className="size-3 shrink-0" />
        Applied by {formatCount(applied)} of {countOf(total, "instance")}
      </span>
      {!done && <Waiting propagation={propagation} />}
      {unacknowledged > 0 && (
        <span className="block">{formatCount(unacknowledged)} more with acknowledgements off</span>
      )}
    </>
  );
}

interface PropagationStatusProps {
  receipt: Pick<Receipt, "epoch" | "revision" | "environments">;
}

/** Shows a write arrive in the instances that it concerns. Shows nothing for one that services cannot see. */
export function PropagationStatus({
  receipt: { epoch, revision, environments },
}: PropagationStatusProps): ReactNode {
  const enabled = environments.length > 0;
  const { data, error } = useDashboardQuery(
    "services.delivery",
    { epoch, revision, environments },
    { enabled, ...WATCH_SILENCE },
  );
  const all = useEnvironments();
  if (!enabled) return null;

  function status(): ReactNode {
    if (!data) return error ? "Propagation is unknown: the server did not answer." : "Checking propagation…";
    if (data.total > 0) return <Progress propagation={data} />;
    if (data.unacknowledged > 0)
      return `Propagation is unknown: acknowledgements are off in ${countOf(data.unacknowledged, "instance")}.`;
    const nameOf = (key: string): string => all.find((environment) => environment.key === key)?.name || key;
    return `No instance is connected in ${listSome(environments, nameOf, MOST_NAMED)}.`;
  }
  return (
    <span role="status" className="block text-xs text-muted">
      {status()}
    </span>
  );
}
