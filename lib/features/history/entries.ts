import { and, asc, count, desc, eq, inArray, sql, type SQL } from "drizzle-orm";
import { z } from "zod";
import type { Paged, Paging } from "@/lib/base/paging";
import { auditEvents } from "@/lib/kernel/db/tables";
import { kindNames } from "@/lib/kernel/model/configuration";
import { pageOfTable, pagingSchema } from "@/lib/kernel/paging";
import type { Caller } from "@/lib/kernel/write/caller";
import { query } from "@/lib/kernel/write/verb";
import { historyFilterSchema, matching } from "./filter";
import { AUDIT_HEADER, readerOf, type AuditHeader } from "./rebuild";
import { NEWEST_FIRST } from "./scan";
import { toEventViews, type AuditEventView } from "./view";

const { revision, position, action, kind } = auditEvents;

/** One line of the audit log: an event, or the first of several that one write made, such as an import. */
export interface AuditEntry extends AuditEventView {
  /** For several events: how many of each action match the filter, the most common first. */
  actions?: { action: string; count: number }[];
}

function isDocument({ runtime }: Caller): SQL {
  return inArray(kind, kindNames(runtime.kinds));
}

/**
 * The first matching row of each entry. The documents of one write are one entry. Any other row, such as the approval
 * that came with them, is its own.
 */
async function readFirstRows(
  caller: Caller,
  where: SQL | undefined,
  { page, pageSize }: Paging,
): Promise<Paged<AuditHeader>> {
  const on = caller.runtime.database.sql;
  const document = isDocument(caller);
  const entries = sql`count(distinct ${revision}) filter (where ${document}) + count(*) filter (where not ${document})`;
  const [{ total = 0 } = {}] = await on
    .select({ total: entries.mapWith(Number) })
    .from(auditEvents)
    .where(where);
  const firsts = sql`
    select revision, min(position) from (
      select revision, position, case when ${document} then -1 else position end as entry
      from ${auditEvents} where ${where}
    ) matched
    group by revision, entry order by revision desc, entry desc
    limit ${pageSize} offset ${(page - 1) * pageSize}`;
  const items = await on
    .select(AUDIT_HEADER)
    .from(auditEvents)
    .where(sql`(${revision}, ${position}) in (${firsts})`)
    .orderBy(...NEWEST_FIRST);
  return { items, total, page, pageSize };
}

/** A page of history in plain words, in which a write of thousands of documents takes one line. */
export const listEntries = query(
  { role: "viewer", input: historyFilterSchema.extend(pagingSchema.shape) },
  async (caller, { page, pageSize, ...filter }): Promise<Paged<AuditEntry>> => {
    const where = matching(caller, filter);
    const found = await readFirstRows(caller, where, { page, pageSize });
    const revisions = found.items.map((row) => row.revision);
    const tallies = await caller.runtime.database.sql
      .select({ revision, action, count: count() })
      .from(auditEvents)
      .where(and(where, isDocument(caller), inArray(revision, revisions)))
      .groupBy(revision, action)
      .orderBy(desc(count()), asc(action));
    const documents: string[] = kindNames(caller.runtime.kinds);
    const items = (await toEventViews(readerOf(caller.scope), found.items)).map((event) => {
      const actions = tallies
        .filter((tally) => tally.revision === event.revision)
        .map((tally) => ({ action: tally.action, count: tally.count }));
      const several = actions.reduce((sum, tally) => sum + tally.count, 0) > 1;
      return several && documents.includes(event.kind) ? { ...event, actions } : event;
    });
    return { ...found, items };
  },
);

/** A page of the events in one entry, in the order in which they were made. */
export const listEntryEvents = query(
  {
    role: "viewer",
    input: historyFilterSchema.extend({ ...pagingSchema.shape, revision: z.int().nonnegative() }),
  },
  async (caller, { page, pageSize, revision: wanted, ...filter }): Promise<Paged<AuditEventView>> => {
    const where = and(matching(caller, filter), isDocument(caller), eq(revision, wanted));
    const found = await pageOfTable(
      caller.runtime.database.sql,
      auditEvents,
      { columns: AUDIT_HEADER, where, orderBy: [position] },
      { page, pageSize },
    );
    return { ...found, items: await toEventViews(readerOf(caller.scope), found.items) };
  },
);
