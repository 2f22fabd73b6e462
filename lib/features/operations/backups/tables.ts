import { is } from "drizzle-orm";
import { getTableConfig, PgTable } from "drizzle-orm/pg-core";
import * as access from "@/lib/features/access/tables";
import * as approvals from "@/lib/features/approvals/tables";
import * as flags from "@/lib/features/flags/tables";
import * as insight from "@/lib/features/insight/tables";
import * as levels from "@/lib/features/levels/tables";
import * as schedules from "@/lib/features/schedules/tables";
import * as webhooks from "@/lib/features/webhooks/tables";
import * as kernel from "@/lib/kernel/db/tables";

const schema = {
  ...kernel,
  ...access,
  ...approvals,
  ...flags,
  ...insight,
  ...levels,
  ...schedules,
  ...webhooks,
};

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
export const REPORTED_TABLES: readonly PgTable[] = [...tablesOf(insight), ...tablesOf(levels)];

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
