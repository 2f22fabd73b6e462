import { eq, getTableColumns, lt, notInArray, sql, type SQL } from "drizzle-orm";
import { getTableConfig, type PgColumn, type PgTable } from "drizzle-orm/pg-core";
import type { Sql } from "../db/database";
import { documents } from "../db/tables";

type ReportTable = PgTable & { environment: PgColumn };
type SeenTable = ReportTable & { seenAt: PgColumn };

function namesOf(columns: readonly { name: string }[]): SQL {
  return sql.join(
    columns.map(({ name }) => sql.identifier(name)),
    sql`, `,
  );
}

/** The value that the upsert brings for a column. */
function incoming(column: PgColumn): SQL {
  return sql`excluded.${sql.identifier(column.name)}`;
}

/**
 * Writes rows in one statement with one parameter, which is far cheaper to build and to plan than a parameter
 * for each value. Where a row exists, the columns in `replace` and `add` change, unless it was seen later.
 */
export async function upsert<Table extends ReportTable & { seenAt?: PgColumn }>(
  on: Sql,
  table: Table,
  rows: readonly Table["$inferInsert"][],
  { replace = [], add = [] }: { replace?: PgColumn[]; add?: PgColumn[] } = {},
): Promise<void> {
  const given = Object.entries(getTableColumns<PgTable>(table)).filter(([, column]) => !column.hasDefault);
  const names = namesOf(given.map(([, column]) => column));
  const records = rows.map((row: Record<string, unknown>) =>
    Object.fromEntries(given.map(([field, { name }]) => [name, row[field]])),
  );
  const { seenAt } = table;
  const assign = (column: PgColumn, value: SQL): SQL => sql`${sql.identifier(column.name)} = ${value}`;
  const assignments = [
    ...replace.map((column) => assign(column, incoming(column))),
    ...add.map((column) => assign(column, sql`${column} + ${incoming(column)}`)),
    ...(seenAt ? [assign(seenAt, sql`greatest(${seenAt}, ${incoming(seenAt)})`)] : []),
  ];
  await on.execute(sql`
    insert into ${table} (${names})
    select ${names} from json_populate_recordset(null::${table}, ${JSON.stringify(records)}::text::json)
    on conflict (${namesOf(getTableConfig(table).primaryKeys[0]?.columns ?? [])})
    do update set ${sql.join(assignments, sql`, `)}
    ${seenAt && replace.length > 0 ? sql`where ${incoming(seenAt)} >= ${seenAt}` : sql``}`);
}

/** Selects rows for a deletion that never waits, and so never deadlocks with another node's flush. */
export function unlockedRows(table: PgTable, condition: SQL): SQL {
  return sql`ctid = any(array(select ctid from ${table} where ${condition} for update skip locked))`;
}

export function inDeletedEnvironment(on: Sql, table: ReportTable): SQL {
  const existing = on.select({ key: documents.key }).from(documents).where(eq(documents.kind, "environment"));
  return notInArray(table.environment, existing);
}

/** Keeps the `kept` rows of each environment that were seen last. */
export async function trim(on: Sql, table: SeenTable, kept: number): Promise<void> {
  const { environment, seenAt } = table;
  const surplus = sql`ctid = any(array(
    select place from (
      select ctid as place, row_number() over (partition by ${environment} order by ${seenAt} desc) as recency
      from ${table}
      where ${environment} in (select ${environment} from ${table} group by 1 having count(*) > ${kept})
    ) ranked where recency > ${kept}))`;
  await on.delete(table).where(unlockedRows(table, surplus));
}

/** Deletes what was last seen before `since`, belongs to a deleted environment, or is more than `kept`. */
export async function prune(on: Sql, table: SeenTable, since: Date, kept: number): Promise<void> {
  const gone = sql`(${lt(table.seenAt, since)} or ${inDeletedEnvironment(on, table)})`;
  await on.delete(table).where(unlockedRows(table, gone));
  await trim(on, table, kept);
}
