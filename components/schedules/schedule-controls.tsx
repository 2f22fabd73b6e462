"use client";

import { Pause, Play } from "lucide-react";
import type { ReactNode } from "react";
import { useWrite } from "@/components/changes/use-write";
import type { ScheduleView } from "@/lib/features/schedules";
import { isOpen } from "@/lib/features/schedules/model";
import { useActions } from "../data/data-provider";
import { Button } from "../ui/button";
import { ConfirmDialog } from "../ui/confirm-dialog";

export function ScheduleControls({ schedule }: { schedule: ScheduleView }): ReactNode {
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
        <ConfirmDialog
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
