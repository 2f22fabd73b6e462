import { gte, lt, lte, min } from "drizzle-orm";
import type { Sql } from "@/lib/kernel/db/database";
import { auditEvents, installation } from "@/lib/kernel/db/tables";
import { defineHook } from "@/lib/kernel/runtime/hook";
import type { Runtime } from "@/lib/kernel/runtime/runtime";
import { readHistoryStart } from "@/lib/kernel/stores/history-start";

const REVISIONS_AT_ONCE = 100;

/** Runs before the history up to a revision and a time is removed, for whatever still builds on it. */
export const pruneHook =
  defineHook<[runtime: Runtime, historyStart: { revision: number; until: Date }]>("prune-history");

/** Oldest first and by whole revisions, so that a node which follows the log sees the gap. */
async function deleteUpTo(on: Sql, last: number, signal?: AbortSignal): Promise<void> {
  while (!signal?.aborted) {
    const [oldest] = await on.select({ revision: min(auditEvents.revision) }).from(auditEvents);
    if (oldest?.revision == null || oldest.revision > last) return;
    await on
      .delete(auditEvents)
      .where(lte(auditEvents.revision, Math.min(last, oldest.revision + REVISIONS_AT_ONCE)));
  }
}

/** Removes the history from before a time. Nodes may do so at once, and it can stop anywhere. */
export async function pruneHistory(runtime: Runtime, until: Date, signal?: AbortSignal): Promise<void> {
  const { sql: on } = runtime.database;
  const { revision: head } = await runtime.head.sync();
  const [firstKept] = await on
    .select({ revision: min(auditEvents.revision) })
    .from(auditEvents)
    .where(gte(auditEvents.createdAt, until));
  const historyStart = Math.min(head, (firstKept?.revision ?? Infinity) - 1);

  if (historyStart > (await readHistoryStart(on)).revision) {
    await pruneHook.run(runtime, runtime, { revision: historyStart, until });
    await on
      .update(installation)
      .set({ prunedRevision: historyStart, prunedUntil: until })
      .where(lt(installation.prunedRevision, historyStart));
  }
  // The latest write is kept, but hidden. Nodes use its id to check that the database has not been restored to an
  // earlier state.
  await deleteUpTo(on, Math.min((await readHistoryStart(on)).revision, head - 1), signal);
}
