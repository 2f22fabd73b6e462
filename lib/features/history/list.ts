import { asc } from "drizzle-orm";
import type { z } from "zod";
import type { Paged } from "@/lib/base/paging";
import { MIB } from "@/lib/base/size";
import { auditEvents } from "@/lib/kernel/db/tables";
import { pageOfTable, pagingByTimeSchema } from "@/lib/kernel/paging";
import { targetSchema } from "@/lib/kernel/runtime/find";
import type { AuditRow } from "@/lib/kernel/stores/pack";
import type { Caller } from "@/lib/kernel/write/caller";
import { query } from "@/lib/kernel/write/verb";
import { bySize } from "./by-size";
import { findEvent, historyFilterSchema, matching } from "./filter";
import { AUDIT_HEADER, readerOf, readRows, type AuditHeader, type HistoryReader } from "./rebuild";
import { NEWEST_FIRST } from "./scan";

const OLDEST_FIRST = [asc(auditEvents.revision), asc(auditEvents.position)];

/** A page with more than this in its documents is read and sent in parts. */
const BYTES_AT_ONCE = 8 * MIB;

const pageSchema = historyFilterSchema.extend(pagingByTimeSchema.shape);

function readPage(
  caller: Caller,
  { page, pageSize, oldestFirst, ...filter }: z.output<typeof pageSchema>,
): Promise<Paged<AuditHeader>> {
  const orderBy = oldestFirst ? OLDEST_FIRST : NEWEST_FIRST;
  const wanted = { columns: AUDIT_HEADER, where: matching(caller, filter), orderBy };
  return pageOfTable(caller.runtime.database.sql, auditEvents, wanted, { page, pageSize });
}

async function* readInParts(reader: HistoryReader, parts: AuditHeader[][]): AsyncGenerator<AuditRow> {
  for (const headers of parts) yield* await readRows(reader, headers);
}

/** A page of history with each change's documents. */
export const listAuditEvents = query({ role: "viewer", input: pageSchema }, async (caller, input) => {
  const found = await readPage(caller, input);
  const reader = readerOf(caller.scope);
  const [first = [], ...others] = bySize(found.items, BYTES_AT_ONCE);
  return {
    ...found,
    items: await readRows(reader, first),
    rest: others.length > 0 ? readInParts(reader, others) : undefined,
  };
});

export const getAuditEvent = query({ role: "viewer", input: targetSchema }, async (caller, { id }) => {
  const header = await findEvent(caller.runtime.database.sql, caller, id);
  const [row] = await readRows(readerOf(caller.scope), [header]);
  return row as AuditRow;
});
