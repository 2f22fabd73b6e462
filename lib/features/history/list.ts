import { asc } from "drizzle-orm";
import type { z } from "zod";
import { MIB } from "@/lib/base/size";
import { auditEvents } from "@/lib/kernel/db/tables";
import { targetSchema } from "@/lib/kernel/runtime/find";
import type { AuditRow } from "@/lib/kernel/stores/pack";
import type { Caller } from "@/lib/kernel/write/caller";
import { pagingSchema } from "@/lib/kernel/write/paging";
import { query } from "@/lib/kernel/write/verb";
import { bySize } from "./by-size";
import { toEntries } from "./entries";
import { auditFilterSchema, findEvent, matching } from "./filter";
import { HEADER_COLUMNS, readerOf, readRows, type Header, type Reader } from "./rebuild";
import { NEWEST_FIRST } from "./scan";

const OLDEST_FIRST = [asc(auditEvents.revision), asc(auditEvents.position)];

/** A page with more than this in its documents is read and sent in parts. */
const BYTES_AT_ONCE = 8 * MIB;

const pageSchema = auditFilterSchema.extend(pagingSchema.shape);

async function readPage(
  { runtime, actor }: Caller,
  { page, pageSize, oldestFirst, ...filter }: z.output<typeof pageSchema>,
): Promise<{ headers: Header[]; total: number }> {
  const { sql } = runtime.database;
  const where = matching(actor, filter);
  const total = await sql.$count(auditEvents, where);
  const offset = (page - 1) * pageSize;
  if (offset >= total) return { headers: [], total };
  const headers = await sql
    .select(HEADER_COLUMNS)
    .from(auditEvents)
    .where(where)
    .orderBy(...(oldestFirst ? OLDEST_FIRST : NEWEST_FIRST))
    .limit(pageSize)
    .offset(offset);
  return { headers, total };
}

/** A page of history in plain words. */
export const listHistory = query({ role: "viewer", input: pageSchema }, async (caller, input) => {
  const { headers, total } = await readPage(caller, input);
  return { entries: await toEntries(readerOf(caller.scope), headers), total };
});

async function* readInParts(reader: Reader, parts: Header[][]): AsyncGenerator<AuditRow> {
  for (const headers of parts) yield* await readRows(reader, headers);
}

/** A page of history with each change's documents. */
export const listAuditEvents = query({ role: "viewer", input: pageSchema }, async (caller, input) => {
  const { headers, total } = await readPage(caller, input);
  const reader = readerOf(caller.scope);
  const [first = [], ...others] = bySize(headers, BYTES_AT_ONCE);
  return {
    items: await readRows(reader, first),
    rest: others.length > 0 ? readInParts(reader, others) : undefined,
    total,
  };
});

export const getAuditEvent = query(
  { role: "viewer", input: targetSchema },
  async ({ runtime, scope, actor }, { id }) => {
    const header = await findEvent(runtime.database.sql, actor, id);
    const [row] = await readRows(readerOf(scope), [header]);
    return row as AuditRow;
  },
);
