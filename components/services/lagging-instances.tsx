"use client";

import type { ReactNode } from "react";
import { countOf, formatCount } from "@/lib/core/text/format";
import { useDashboardQuery } from "../data/use-dashboard-query";
import { EnvironmentBadge } from "../shell/environment-badge";
import { Link } from "../shell/link";
import { Button } from "../ui/button";
import { Card, Section } from "../ui/card";
import { RelativeTime } from "../ui/relative-time";
import { ConnectionBadge, instanceName, serviceHref, WATCH_SILENCE } from "./instance-parts";

/** The instances that have had time to apply a change and have not. Shows nothing while there are none. */
export function LaggingInstances(): ReactNode {
  const { data } = useDashboardQuery("services.lagging", {}, WATCH_SILENCE);
  if (!data?.total) return null;
  const { running, total, instances } = data;
  return (
    <Section
      title="Lagging instances"
      description={`${formatCount(total)} of ${countOf(running, "instance")} ${total === 1 ? "has" : "have"} not applied the latest change.`}
      actions={
        <Button asChild size="sm">
          <Link href="/services">
            {total > instances.length ? `See all ${formatCount(total)}` : "See services"}
          </Link>
        </Button>
      }
    >
      <Card>
        <ul className="divide-y">
          {instances.map((instance) => (
            <li key={instance.id} className="flex flex-wrap items-center gap-x-3 gap-y-1.5 px-3 py-2.5">
              <div className="min-w-0 grow basis-48 wrap-anywhere">
                <Link href={serviceHref(instance.service)} className="font-medium hover:underline">
                  {instance.service}
                </Link>{" "}
                <span className="font-mono text-xs text-muted">{instanceName(instance)}</span>
              </div>
              <EnvironmentBadge environment={instance.environment} />
              <ConnectionBadge connection={instance.connection} />
              <span className="text-xs text-muted">
                seen <RelativeTime value={instance.lastSeenAt} />
              </span>
            </li>
          ))}
        </ul>
      </Card>
    </Section>
  );
}
