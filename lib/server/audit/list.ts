import { asc, inArray } from "drizzle-orm";
import type { z } from "zod";
import { DimmerError } from "@/lib/core/errors";
import { auditEvents } from "@/lib/db/schema";
import { targetSchema } from "../config/find";
import type { Caller } from "../write/caller";
import { pagingSchema } from "../write/paging";
import { query } from "../write/verb";
import { HEADER_COLUMNS, toEntries, type Header } from "./entries";
import { auditFilterSchema, findEvent, matching } from "./filter";
import { NEWEST_FIRST } from "./scan";

const OLDEST_FIRST = [asc(auditEvents.revision), asc(auditEvents.position)];

/** As stored, which is compressed. */
const MOST_BYTES_IN_A_PAGE = 64 * 1024 * 1024;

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
  return { entries: await toEntries(caller.runtime, caller.runtime.database.sql, headers), total };
});

/** A page of history with each change's documents. */
export const listAuditEvents = query({ role: "viewer", input: pageSchema }, async (caller, input) => {
  const { headers, total } = await readPage(caller, input);
  if (headers.reduce((sum, { bytes }) => sum + bytes, 0) > MOST_BYTES_IN_A_PAGE)
    throw new DimmerError(
      "invalid",
      "These events hold too much for one page: ask for a smaller page[size].",
    );
  const ids = headers.map(({ id }) => id);
  const items = await caller.runtime.database.sql
    .select()
    .from(auditEvents)
    .where(inArray(auditEvents.id, ids))
    .orderBy(...(input.oldestFirst ? OLDEST_FIRST : NEWEST_FIRST));
  return { items, total };
});

export const getAuditEvent = query({ role: "viewer", input: targetSchema }, ({ runtime, actor }, { id }) =>
  findEvent(runtime.database.sql, actor, id),
);
