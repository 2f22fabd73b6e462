import { and, eq, inArray } from "drizzle-orm";
import { withIsoTimes } from "@/lib/base/time";
import type { Sql } from "@/lib/kernel/db/database";
import { auditEvents, documents } from "@/lib/kernel/db/tables";
import { IS_KEPT } from "@/lib/kernel/stores/history-start";
import { kills } from "./tables";

export interface KillRecord {
  key: string;
  environment: string;
  /** The audit event, unless retention has removed it. */
  id: string | null;
  actorName: string;
  comment: string | null;
  createdAt: string;
}

/** Who killed these flags, when and why. */
export async function readKills(on: Sql, keys: string[]): Promise<KillRecord[]> {
  const { environment, actorName, comment, createdAt } = kills;
  const rows = await on
    .select({ key: documents.key, environment, id: auditEvents.id, actorName, comment, createdAt })
    .from(kills)
    .innerJoin(documents, eq(documents.id, kills.flagId))
    .leftJoin(auditEvents, and(eq(auditEvents.id, kills.eventId), IS_KEPT))
    .where(inArray(documents.key, keys));
  return rows.map(withIsoTimes);
}
