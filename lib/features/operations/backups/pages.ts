import { sql, type SQL } from "drizzle-orm";
import { getTableConfig, type PgColumn, type PgTable } from "drizzle-orm/pg-core";
import { KIB } from "@/lib/base/size";
import { rowsOf, type Sql } from "@/lib/kernel/db/database";

const ROWS_PER_PAGE = 500;
/** As stored, which is compressed. A larger row is a page of its own. */
const BYTES_PER_PAGE = 512 * KIB;

export interface PagedRow {
  /** The values of the columns by which it is ordered. */
  place: string[];
  json: string;
}

export interface TablePaging {
  /** Unique and indexed. The primary key by default. */
  order?: PgColumn[];
  where?: SQL;
  /** What to write in place of a column. */
  overrides?: Record<string, SQL>;
}

function listOf(items: SQL[], separator = ", "): SQL {
  return sql.join(items, sql.raw(separator));
}

/** A table's rows as JSON, each page in one short statement, so that no write waits long and memory stays small. */
export async function* readPages(
  on: Sql,
  table: PgTable,
  paging: TablePaging = {},
): AsyncGenerator<PagedRow[]> {
  const { columns, primaryKeys } = getTableConfig(table);
  // A key's own column objects do not know their type.
  const keyColumns = primaryKeys[0]?.columns.flatMap(({ name }) =>
    columns.filter((column) => column.name === name),
  );
  const order = paging.order ?? keyColumns ?? columns.filter(({ primary }) => primary);
  const nameOf = ({ name }: PgColumn): SQL => sql`${sql.identifier(name)}`;
  const key = listOf(order.map(nameOf));
  const bytes = listOf(
    columns.map((column) => sql`coalesce(pg_column_size(${nameOf(column)}), 0)`),
    " + ",
  );
  const fields = listOf(
    columns.map((column) => sql`${paging.overrides?.[column.name] ?? nameOf(column)} as ${nameOf(column)}`),
  );
  // Through JSON, a time is in ISO form whatever the server's DateStyle.
  const place = listOf(order.map((column) => sql`to_json(${nameOf(column)}) #>> '{}'`));

  for (let after = sql`true`; ;) {
    const rows = await rowsOf<PagedRow>(
      on,
      sql`select json_build_array(${place}) as place, (select row_to_json(fields)::text from (select ${fields}) fields) as json
          from (
            select *, sum(${bytes}) over (order by ${key} rows between unbounded preceding and 1 preceding) as bytes_so_far
            from (select * from ${table} where ${after} and ${paging.where ?? sql`true`} order by ${key} limit ${ROWS_PER_PAGE}) candidates
          ) page
          where coalesce(bytes_so_far, 0) < ${BYTES_PER_PAGE} order by ${key}`,
    );
    const last = rows.at(-1);
    if (!last) return;
    yield rows;
    const values = order.map((column, i) => sql`${last.place[i]}::text::${sql.raw(column.getSQLType())}`);
    after = sql`(${key}) > (${listOf(values)})`;
  }
}
