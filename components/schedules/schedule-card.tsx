"use client";

import type { ReactNode } from "react";
import { useViewer } from "@/components/data/use-viewer";
import { requestHref } from "@/components/links/approvals";
import { flagHref } from "@/components/links/flags";
import { EnvironmentBadge } from "@/components/ui/environment-badge";
import { Link } from "@/components/ui/link";
import type { ScheduleView } from "@/lib/features/schedules";
import type { ScheduleStatus } from "@/lib/features/schedules/model";
import { Badge, type BadgeProps } from "../ui/badge";
import { Banner } from "../ui/banner";
import { ScheduleControls } from "./schedule-controls";
import { Timeline } from "./timeline";

const STATUSES: Record<ScheduleStatus, [label: string, tone: BadgeProps["tone"]]> = {
  awaiting_approval: ["Awaiting approval", "warning"],
  active: ["Active", "info"],
  paused: ["Paused", "warning"],
  completed: ["Completed", "success"],
  cancelled: ["Cancelled", "neutral"],
  failed: ["Failed", "danger"],
};

function Trouble({ schedule: { status, reason, problem } }: { schedule: ScheduleView }): ReactNode {
  return (
    <>
      {reason && status === "cancelled" && <p className="wrap-anywhere text-muted">{reason}</p>}
      {reason && status !== "cancelled" && (
        <Banner tone={status === "failed" ? "danger" : "warning"}>{reason}</Banner>
      )}
      {problem && <Banner tone="danger">Its next step will fail. {problem}</Banner>}
    </>
  );
}

/** `onFlagPage` leaves out the link and the environment, which that page shows already. */
export function ScheduleCard({
  schedule,
  onFlagPage,
}: {
  schedule: ScheduleView;
  onFlagPage?: boolean;
}): ReactNode {
  const { summary, flag, environment, status, rule, author, approvedBy, comment, changeRequestId } = schedule;
  const [label, tone] = STATUSES[status];
  const { canEdit } = useViewer();
  return (
    <article aria-label={summary} className="flex min-w-0 flex-col gap-3 rounded-lg border bg-surface p-4">
      <div className="flex flex-wrap items-start gap-x-4 gap-y-2">
        <div className="flex min-w-0 grow basis-60 flex-col gap-0.5">
          <div className="flex flex-wrap items-center gap-x-2 gap-y-1 font-medium wrap-anywhere">
            {onFlagPage ? (
              summary
            ) : (
              <Link href={`${flagHref(flag)}?env=${environment}`} className="rounded-xs hover:underline">
                {summary}
              </Link>
            )}
            <Badge tone={tone}>{label}</Badge>
            {!onFlagPage && <EnvironmentBadge environment={environment} />}
          </div>
          {rule && <p className="line-clamp-2 text-xs wrap-anywhere text-muted">Rule: {rule}</p>}
          <p className="text-xs wrap-anywhere text-muted">
            By {author}
            {approvedBy && `, approved by ${approvedBy}`}
            {comment && `: “${comment}”`}
            {status === "awaiting_approval" && changeRequestId && (
              <>
                {" · "}
                <Link href={requestHref(changeRequestId)} className="link">
                  Review the request
                </Link>
              </>
            )}
          </p>
        </div>
        {canEdit && <ScheduleControls schedule={schedule} />}
      </div>
      <Trouble schedule={schedule} />
      <Timeline schedule={schedule} />
    </article>
  );
}
