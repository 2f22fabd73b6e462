import { gt, sql, type SQL } from "drizzle-orm";
import type { Sql } from "../db/database";
import { auditEvents, installation } from "../db/tables";

/** Retention first moves the start of history and then deletes, so some earlier rows may still exist. */
export const IS_KEPT: SQL = gt(auditEvents.revision, sql`(select pruned_revision from ${installation})`);

/** Where history begins. `until` is null if none was ever removed. */
export async function readHistoryStart(on: Sql): Promise<{ revision: number; until: Date | null }> {
  const [historyStart] = await on
    .select({ revision: installation.prunedRevision, until: installation.prunedUntil })
    .from(installation);
  return historyStart ?? { revision: 0, until: null };
}

export function describeHistoryStart(until: Date): string {
  return `History before ${until.toISOString()} has been removed (DIMMER_HISTORY_DAYS)`;
}
