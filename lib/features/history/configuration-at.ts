import { and, desc, lte } from "drizzle-orm";
import { invalid } from "@/lib/base/errors";
import { auditEvents } from "@/lib/kernel/db/tables";
import type { Configuration } from "@/lib/kernel/model/configuration";
import type { Scope } from "@/lib/kernel/runtime/runtime";
import { describeHistoryStart, IS_KEPT, readHistoryStart } from "@/lib/kernel/stores/history-start";
import { documentsAt } from "./documents-at";
import { readerOf } from "./rebuild";

/** The configuration as it stood at a moment. It undoes later changes, so a recent moment is cheap. */
export async function configurationAt(scope: Scope, moment: Date): Promise<Configuration> {
  const { sql } = scope.runtime.database;
  const { revision, createdAt } = auditEvents;
  const historyStart = await readHistoryStart(sql);
  if (historyStart.until && moment < historyStart.until)
    throw invalid(["at"], `${describeHistoryStart(historyStart.until)}: choose a later time.`);

  // The cut is made by revision, so that nodes whose clocks differ cannot produce a state that never was.
  const [last] = await sql
    .select({ revision })
    .from(auditEvents)
    .where(and(lte(createdAt, moment), IS_KEPT))
    .orderBy(desc(createdAt), desc(revision))
    .limit(1);
  const configuration = await documentsAt(readerOf(scope), last?.revision ?? historyStart.revision);
  // Retention may have taken rows meanwhile.
  return (await readHistoryStart(sql)).revision === historyStart.revision
    ? configuration
    : configurationAt(scope, moment);
}
