import type { SQL } from "drizzle-orm";
import type { PgDatabase, PgQueryResultHKT } from "drizzle-orm/pg-core";

/** Runs queries: the database itself, or a transaction. Inside a transaction use only the transaction. */
export type Sql = PgDatabase<PgQueryResultHKT>;

export interface DiskStatus {
  /** Both are infinite on a filesystem that does not report them. */
  freeBytes: number;
  totalBytes: number;
  low: boolean;
  /** Only urgent writes are taken. */
  full: boolean;
}

export interface DiskListener {
  /** The engine stopped, and is opened again by the next query. */
  onCrash(cause: string): void;
  onUpkeepFailure(cause: string): void;
}

/** The disk under the embedded database. */
export interface Disk {
  /** At most about a second old, at no cost. */
  status(): DiskStatus;
  /** Its transactions go first, and use the reserve when the disk is full: for a kill, and what a kill needs. */
  readonly urgent: Sql;
  /** From now on keeps the reserve, and refuses other writes before the disk runs out. */
  guard(listener: DiskListener): Promise<void>;
}

/** What the database lets Dimmer do. A read-only primary still has every write, but a standby may be behind. */
export type Writability = "writable" | "read-only" | "standby";

/** A PostgreSQL server, which other nodes may share. */
export interface DatabaseServer {
  /** False behind a pooler in transaction mode: `listen` then hears nothing. */
  readonly listens: boolean;
  access(): Promise<Writability>;
}

/** Where the database says what it waits for. */
export interface DatabaseLog {
  info(message: string): void;
  warn(message: string): void;
}

export interface Database {
  readonly engine: "embedded" | "postgresql";
  readonly sql: Sql;
  /** Only the embedded engine has one. */
  readonly disk?: Disk;
  /** Only PostgreSQL has one. */
  readonly server?: DatabaseServer;
  /** Hears `NOTIFY` on a channel. `onGap` says that notices may have been lost. */
  listen(channel: string, onNotice: (payload: string) => void, onGap: () => void): Promise<void>;
  close(): Promise<void>;
}

/** For a kill, and the sign-in before it. */
export function urgentSql({ disk, sql }: Database): Sql {
  return disk?.urgent ?? sql;
}

/** Drizzle builds a statement in one go, on the serving thread. PGlite takes 32,767 parameters in one. */
const ROWS_PER_STATEMENT = 200;

export async function inBatches<Row>(
  rows: readonly Row[],
  run: (batch: Row[]) => PromiseLike<unknown>,
): Promise<void> {
  for (let start = 0; start < rows.length; start += ROWS_PER_STATEMENT) {
    await run(rows.slice(start, start + ROWS_PER_STATEMENT));
  }
}

/** Both drivers answer a raw query with `rows`. */
export async function rowsOf<Row>(on: Sql, query: SQL): Promise<Row[]> {
  return ((await on.execute(query)) as { rows: Row[] }).rows;
}
