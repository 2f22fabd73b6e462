import { and, eq, lt, notExists } from "drizzle-orm";
import { DAY_MS } from "@/lib/base/time";
import { schedules } from "@/lib/features/schedules";
import type { Sql } from "@/lib/kernel/db/database";
import type { Runtime } from "@/lib/kernel/runtime/runtime";
import { changeRequests } from "./tables";

/** Every backup copies a request. The audit log has what became of it. */
const CLOSED_RETENTION_MS = 90 * DAY_MS;

/** A request stays as long as a schedule links to it. */
export async function deleteRequestsClosedBefore(on: Sql, time: Date): Promise<void> {
  const linking = on
    .select({ id: schedules.id })
    .from(schedules)
    .where(eq(schedules.changeRequestId, changeRequests.id));
  await on.delete(changeRequests).where(and(lt(changeRequests.closedAt, time), notExists(linking)));
}

export function deleteOldRequests({ database }: Runtime, now: number): Promise<void> {
  return deleteRequestsClosedBefore(database.sql, new Date(now - CLOSED_RETENTION_MS));
}
