import { getTableName, is, type SQL } from "drizzle-orm";
import { getTableConfig, PgTable } from "drizzle-orm/pg-core";
import type { Sql } from "../database";
import * as schema from "../schema";
import * as insight from "../schema/insight";
import * as loggers from "../schema/loggers";

function tablesOf(module: object): PgTable[] {
  return Object.values(module).filter((value) => is(value, PgTable));
}

function withTargetsFirst(
  tables: PgTable[],
  ordered = new Set<PgTable>(),
  seen = new Set<PgTable>(),
): PgTable[] {
  for (const table of tables) {
    if (seen.has(table)) continue;
    seen.add(table);
    withTargetsFirst(
      getTableConfig(table).foreignKeys.map((key) => key.reference().foreignTable),
      ordered,
      seen,
    );
    ordered.add(table);
  }
  return [...ordered];
}

/** In an order in which their rows can be inserted. */
export const TABLES: readonly string[] = withTargetsFirst(tablesOf(schema)).map(getTableName);

export const HISTORY_TABLE: string = getTableName(schema.auditEvents);

/** No backup has it: a restore ends every session, and a leaked file must not open one. */
export const SESSIONS_TABLE: string = getTableName(schema.sessions);

/** What services report, and would report again. */
export const REPORTED_TABLES: readonly string[] = [...tablesOf(insight), ...tablesOf(loggers)].map(
  getTableName,
);

/** Both drivers answer a raw query with `rows`. */
export async function rowsOf<Row>(on: Sql, query: SQL): Promise<Row[]> {
  return ((await on.execute(query)) as { rows: Row[] }).rows;
}
