import { getTableColumns, type SQL } from "drizzle-orm";
import type { PgColumn, PgTable, SelectedFields } from "drizzle-orm/pg-core";
import type { SelectResultFields } from "drizzle-orm/query-builders/select.types";
import { z } from "zod";
import { LIMITS } from "@/lib/base/limits";
import { HIGHEST_PAGE, type Paged, type Paging } from "@/lib/base/paging";
import type { Sql } from "./db/database";

/** The input of every query that answers with a page. */
export const pagingSchema = z.object({
  page: z.int().min(1).max(HIGHEST_PAGE).default(1),
  pageSize: z.int().min(1).max(LIMITS.pageSize).default(50),
});

/** For a list that is ordered by time. */
export const pagingByTimeSchema = pagingSchema.extend({ oldestFirst: z.boolean().default(false) });

export const searchSchema = z
  .string()
  .trim()
  .max(LIMITS.listItemLength, `Search for at most ${LIMITS.listItemLength} characters.`)
  .optional();

/** `orderBy` must leave no ties, or a row may show on two pages. */
export async function pageOfTable<
  Table extends PgTable,
  Columns extends SelectedFields = Table["_"]["columns"],
>(
  on: Sql,
  table: Table,
  { columns, where, orderBy }: { columns?: Columns; where: SQL | undefined; orderBy: (PgColumn | SQL)[] },
  { page, pageSize }: Paging,
): Promise<Paged<SelectResultFields<Columns>>> {
  const total = await on.$count(table, where);
  const offset = (page - 1) * pageSize;
  if (offset >= total) return { items: [], total, page, pageSize };
  const rows = await on
    .select<SelectedFields>(columns ?? getTableColumns<PgTable>(table))
    .from<PgTable>(table)
    .where(where)
    .orderBy(...orderBy)
    .limit(pageSize)
    .offset(offset);
  return { items: rows as SelectResultFields<Columns>[], total, page, pageSize };
}
