import { and, eq, gte, lt, lte, min } from "drizzle-orm";
import { unpackEdits } from "@/lib/features/approvals/edits";
import { deleteRequestsClosedBefore } from "@/lib/features/approvals/start";
import { changeRequests } from "@/lib/features/approvals/tables";
import type { Sql } from "@/lib/kernel/db/database";
import { auditEvents, installation } from "@/lib/kernel/db/tables";
import type { Runtime } from "@/lib/kernel/runtime/runtime";
import { readHorizon } from "@/lib/kernel/stores/horizon";
import { readerOf, unlessIncomplete } from "./rebuild";

const REVISIONS_AT_ONCE = 100;

/** A request's deltas start from a past revision, so one that outlives that history takes whole documents again. */
async function detachRequests(runtime: Runtime, horizon: number): Promise<void> {
  const reader = readerOf(runtime);
  const { id, baseRevision } = changeRequests;
  for (const found of await reader.on.select({ id }).from(changeRequests).where(lt(baseRevision, horizon))) {
    const isAttached = and(eq(id, found.id), lt(baseRevision, horizon));
    const [request] = await reader.on.select().from(changeRequests).where(isAttached);
    if (!request) continue;
    const edits = await unpackEdits(reader, request).catch(unlessIncomplete);
    if (edits) await reader.on.update(changeRequests).set({ edits, baseRevision: null }).where(isAttached);
  }
}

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
  const { revision: head } = await runtime.config.sync();
  const [firstKept] = await on
    .select({ revision: min(auditEvents.revision) })
    .from(auditEvents)
    .where(gte(auditEvents.createdAt, until));
  const horizon = Math.min(head, (firstKept?.revision ?? Infinity) - 1);

  if (horizon > (await readHorizon(on)).revision) {
    await deleteRequestsClosedBefore(on, until);
    await detachRequests(runtime, horizon);
    await on
      .update(installation)
      .set({ prunedRevision: horizon, prunedUntil: until })
      .where(lt(installation.prunedRevision, horizon));
  }
  // The latest write stays, hidden: nodes know by its id that the database has not been put back.
  await deleteUpTo(on, Math.min((await readHorizon(on)).revision, head - 1), signal);
}
