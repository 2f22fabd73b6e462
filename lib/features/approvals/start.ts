import { and, eq, lt, notExists } from "drizzle-orm";
import { DAY_MS, HOUR_MS } from "@/lib/base/time";
import { schedules } from "@/lib/features/schedules";
import type { Sql } from "@/lib/kernel/db/database";
import type { Runtime } from "@/lib/kernel/runtime/runtime";
import { every } from "@/lib/kernel/runtime/timers";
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

export function pruneRequests({ database }: Runtime, now = Date.now()): Promise<void> {
  return deleteRequestsClosedBefore(database.sql, new Date(now - CLOSED_RETENTION_MS));
}

export function startApprovals(runtime: Runtime): Promise<void> {
  const prune = every(runtime, "approvals", HOUR_MS, () => pruneRequests(runtime));
  return prune();
}
