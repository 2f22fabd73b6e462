import type { PgDatabase, PgQueryResultHKT } from "drizzle-orm/pg-core";

/** Runs queries: the database itself, or a transaction. Inside a transaction use only the transaction. */
export type Sql = PgDatabase<PgQueryResultHKT>;

export interface Database {
  readonly engine: "embedded" | "postgresql";
  readonly sql: Sql;
  /** Hears `NOTIFY` on a channel. `onGap` says that notices may have been lost. */
  listen(channel: string, onNotice: (payload: string) => void, onGap: () => void): Promise<void>;
  close(): Promise<void>;
}

/** PostgreSQL takes 65,535 parameters in a statement, and PGlite half of that. */
const ROWS_PER_STATEMENT = 1_000;

export async function inBatches<Row>(
  rows: readonly Row[],
  run: (batch: Row[]) => PromiseLike<unknown>,
): Promise<void> {
  for (let start = 0; start < rows.length; start += ROWS_PER_STATEMENT) {
    await run(rows.slice(start, start + ROWS_PER_STATEMENT));
  }
}
