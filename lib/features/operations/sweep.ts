import { and, lt, not } from "drizzle-orm";
import { DAY_MS, HOUR_MS } from "@/lib/base/time";
import { sessions } from "@/lib/features/access/tables";
import { IS_OPEN } from "@/lib/features/schedules/store";
import { schedules } from "@/lib/features/schedules/tables";
import { webhookDeliveries } from "@/lib/features/webhooks/tables";
import type { Runtime } from "@/lib/kernel/runtime/runtime";
import { every } from "@/lib/kernel/runtime/timers";

const ENDED_SCHEDULES_MS = 365 * DAY_MS;
const DELIVERIES_MS = 30 * DAY_MS;

/** Deletes rows that have served their purpose. docs/limits.md lists what bounds every other table. */
export async function sweep({ database: { sql } }: Runtime, now = Date.now()): Promise<void> {
  await sql.delete(sessions).where(lt(sessions.expiresAt, new Date(now)));
  await sql
    .delete(schedules)
    .where(and(not(IS_OPEN), lt(schedules.updatedAt, new Date(now - ENDED_SCHEDULES_MS))));
  await sql.delete(webhookDeliveries).where(lt(webhookDeliveries.createdAt, new Date(now - DELIVERIES_MS)));
}

/** It runs at the start too, or a node that never runs for an hour would never sweep. */
export function startSweeping(runtime: Runtime): void {
  void every(runtime, "database", HOUR_MS, () => sweep(runtime))();
}
