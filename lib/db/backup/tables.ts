import { is } from "drizzle-orm";
import { getTableConfig, PgTable } from "drizzle-orm/pg-core";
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
export const TABLES: readonly PgTable[] = withTargetsFirst(tablesOf(schema));

/** What services report, and would report again. */
export const REPORTED_TABLES: readonly PgTable[] = [...tablesOf(insight), ...tablesOf(loggers)];

const READ_APART: readonly PgTable[] = [
  ...REPORTED_TABLES,
  schema.installation,
  schema.documents,
  schema.auditEvents,
  schema.changeRequests,
  schema.webhookDeliveries,
];

/** These are read in one statement. No backup has sessions: a restore ends them, and a leaked file must not open one. */
export const SMALL_TABLES: readonly PgTable[] = TABLES.filter(
  (table) => table !== schema.sessions && !READ_APART.includes(table),
);
