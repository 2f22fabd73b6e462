import { and, eq, lte } from "drizzle-orm";
import { DimmerError, isDimmerError, STATUS_OF } from "@/lib/core/errors";
import { LIMITS } from "@/lib/core/limits";
import { afterStep, findObstacle } from "@/lib/core/schedules/plan";
import { truncate } from "@/lib/core/text/format";
import { schedules } from "@/lib/db/schema";
import type { Runtime } from "../runtime/runtime";
import { systemCaller } from "../write/caller";
import type { Change } from "../write/change";
import { write } from "../write/write";
import { runSchedule, stopSchedule, storeSchedule, type ScheduleRow } from "./store";

async function takeStep(change: Change, schedule: ScheduleRow): Promise<void> {
  const index = schedule.appliedAt.length;
  const obstacle = findObstacle(change.base.flag.get(schedule.flag), schedule, index);
  if (obstacle) throw new DimmerError("conflict", obstacle.message);
  // In a protected environment only an approved schedule is ever active.
  change.skipApproval();
  change.put("flag", afterStep(change.find("flag", schedule.flag), schedule, index));

  const advanced = { ...schedule, appliedAt: [...schedule.appliedAt, change.now.toISOString()] };
  if (index + 1 < schedule.steps.length) await runSchedule(change, advanced, "advanced");
  else await storeSchedule(change, { ...advanced, status: "completed", nextStepAt: null }, "completed");
}

function explain({ steps, appliedAt, author, approvedBy, comment }: ScheduleRow): string {
  const step = steps.length > 1 ? `Step ${appliedAt.length + 1} of ${steps.length}, scheduled` : "Scheduled";
  const approval = approvedBy ? `, approved by ${approvedBy}` : "";
  return truncate(`${step} by ${author}${approval}${comment ? `: ${comment}` : ""}`, LIMITS.commentLength);
}

/** Writes are serial across nodes, so of all that saw this version of the schedule only the first acts on it. */
async function once(
  runtime: Runtime,
  schedule: ScheduleRow,
  act: (change: Change) => Promise<unknown>,
): Promise<void> {
  const unchanged = and(eq(schedules.id, schedule.id), eq(schedules.version, schedule.version));
  await write(
    systemCaller(runtime, "Schedule"),
    async (change) => (await change.tx.$count(schedules, unchanged)) > 0 && act(change),
    { comment: explain(schedule) },
  );
}

/** Takes one step of every schedule that is due, the longest overdue first. */
export async function advanceSchedules(runtime: Runtime): Promise<void> {
  const due = await runtime.database.sql
    .select()
    .from(schedules)
    .where(and(eq(schedules.status, "active"), lte(schedules.nextStepAt, new Date())))
    .orderBy(schedules.nextStepAt, schedules.createdAt);
  for (const schedule of due) {
    try {
      await once(runtime, schedule, (change) => takeStep(change, schedule));
    } catch (error) {
      // A step that was refused would be refused again. After an outage it is simply still due.
      if (!isDimmerError(error) || STATUS_OF[error.code] >= 500) throw error;
      await once(runtime, schedule, (change) => stopSchedule(change, schedule, "failed", error.message));
    }
  }
}
