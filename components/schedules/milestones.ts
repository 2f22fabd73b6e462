import type { ScheduleView } from "@/lib/features/schedules";
import { isOpen, waitOf, type ScheduleStep } from "@/lib/features/schedules/model";

export interface Milestone extends ScheduleStep {
  state: "done" | "next" | "later" | "failed" | "dropped";
  /** When it was taken or is expected. Null where that depends on a person. */
  time: number | null;
}

export type Progress = Pick<ScheduleView, "steps" | "status" | "startsAt" | "appliedAt" | "nextStepAt">;

export function milestonesOf({ steps, status, startsAt, appliedAt, nextStepAt }: Progress): Milestone[] {
  const next = appliedAt.length;
  const nextTime = nextStepAt ?? (next === 0 ? startsAt : null);
  return steps.map((step, index): Milestone => {
    const applied = appliedAt[index];
    if (applied) return { ...step, state: "done", time: Date.parse(applied) };
    const open = isOpen(status);
    const ahead = index === next ? "next" : "later";
    const ended = status === "failed" && index === next ? "failed" : "dropped";
    const waits = steps.slice(next + 1, index + 1).reduce((sum, later) => sum + waitOf(later), 0);
    const known = nextTime !== null && (index === next || (open && status !== "paused"));
    return { ...step, state: open ? ahead : ended, time: known ? Date.parse(nextTime) + waits : null };
  });
}
