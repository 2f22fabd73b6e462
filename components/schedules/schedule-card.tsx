"use client";

import { Pause, Play } from "lucide-react";
import type { ReactNode } from "react";
import { useWrite } from "@/components/changes/use-write";
import { WriteDialog } from "@/components/changes/write-dialog";
import { useViewer } from "@/components/data/use-viewer";
import { flagHref, requestHref } from "@/components/links/hrefs";
import { EnvironmentBadge } from "@/components/ui/environment-badge";
import { Link } from "@/components/ui/link";
import type { ScheduleView } from "@/lib/features/schedules";
import { isOpen, type ScheduleStatus } from "@/lib/features/schedules/model";
import { useActions } from "../data/data-provider";
import { Badge, type BadgeProps } from "../ui/badge";
import { Banner } from "../ui/banner";
import { Button } from "../ui/button";
import { ConfirmDialog } from "../ui/confirm-dialog";
import { Timeline } from "./timeline";

function ScheduleControls({ schedule }: { schedule: ScheduleView }): ReactNode {
  const { id, status, summary, appliedAt } = schedule;
  const actions = useActions();
  const pause = useWrite(actions.pauseScheduleAction, { success: "Schedule paused" });
  const resume = useWrite(actions.resumeScheduleAction, { success: "Schedule resumed" });
  const cancel = useWrite(actions.cancelScheduleAction, { success: "Schedule cancelled" });
  const remove = useWrite(actions.deleteScheduleAction, {
    success: "Schedule removed. The audit log keeps its history.",
  });
  if (!isOpen(status))
    return (
      <Button size="sm" variant="ghost" loading={remove.pending} onClick={() => remove.fire({ id })}>
        Remove
      </Button>
    );
  return (
    <div className="flex gap-2">
      {status === "active" && (
        <Button size="sm" loading={pause.pending} onClick={() => pause.fire({ id })}>
          <Pause />
          Pause
        </Button>
      )}
      {status === "paused" && (
        <WriteDialog
          trigger={
            <Button size="sm">
              <Play />
              Resume
            </Button>
          }
          title="Resume this schedule?"
          description={
            appliedAt.length > 0
              ? "The wait before its next step starts again."
              : "It keeps its start time. If that has passed, it begins at once."
          }
          confirmLabel="Resume"
          write={{ verb: "resumeSchedule", input: { id } }}
          onConfirm={() => resume.run({ id })}
        />
      )}
      <ConfirmDialog
        trigger={<Button size="sm">Cancel schedule</Button>}
        tone="danger"
        title="Cancel this schedule?"
        description={`${summary}. It takes no further step, and the flag stays as it is now.`}
        confirmLabel="Cancel schedule"
        onConfirm={() => cancel.run({ id })}
      />
    </div>
  );
}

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
