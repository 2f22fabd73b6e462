import { and, eq, lt, notExists } from "drizzle-orm";
import { changeRequests, schedules } from "@/lib/db/schema";
import { DAY_MS, HOUR_MS } from "../reports/bounds";
import type { Runtime } from "../runtime/runtime";
import { every } from "../runtime/timers";

/** A request holds whole documents, and every backup copies it. The audit log has what became of it for good. */
const CLOSED_RETENTION_MS = 90 * DAY_MS;

/** A request stays as long as a schedule links to it. */
export async function pruneRequests({ database: { sql } }: Runtime, now = Date.now()): Promise<void> {
  const linking = sql
    .select({ id: schedules.id })
    .from(schedules)
    .where(eq(schedules.changeRequestId, changeRequests.id));
  await sql
    .delete(changeRequests)
    .where(and(lt(changeRequests.closedAt, new Date(now - CLOSED_RETENTION_MS)), notExists(linking)));
}

export function startApprovals(runtime: Runtime): Promise<void> {
  const prune = every(runtime, "approvals", HOUR_MS, () => pruneRequests(runtime));
  return prune();
}
