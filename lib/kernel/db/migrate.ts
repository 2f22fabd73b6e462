import { setTimeout as sleep } from "node:timers/promises";
import { sql, type SQL } from "drizzle-orm";
import { readMigrationFiles, type MigrationMeta } from "drizzle-orm/migrator";
import type { Sql } from "./database";
import { isLockTimeout } from "./errors";
import { runStatement } from "./views";

// Drizzle's own migrator needs CREATE on the database, and shares one record with every other Drizzle app in it.

/** "DIMM". With the schema's id, it is the lock under which one node migrates while the others wait. */
const MIGRATION_LOCK = 0x44494d4d;
const LOCK_RETRY_MS = 250;
/** The running nodes' writes queue behind a migration that waits for a table, so it soon lets them pass. */
const TABLE_WAIT_MS = 500;
const TABLE_RETRY_MS = 1_000;

/** Tables that 0.1.0 has, and that another app is unlikely to have together. */
export const TELLTALE_TABLES = ["installation", "documents", "audit_events", "signing_secrets"];

/** The migrations in order. Drizzle Kit names the schema `public`, which is dropped so that any schema will do. */
export function readMigrations(migrationsFolder: string): MigrationMeta[] {
  return readMigrationFiles({ migrationsFolder }).map((migration) => ({
    ...migration,
    sql: migration.sql.map((statement) => statement.replaceAll('"public".', "")),
  }));
}

async function valueOf<Value>(on: Sql, expression: SQL): Promise<Value> {
  const { rows } = (await on.execute(sql`select (${expression}) as value`)) as { rows: [{ value: Value }] };
  return rows[0].value;
}

function hasTables(on: Sql, names: readonly string[]): Promise<boolean> {
  return valueOf(
    on,
    sql`select count(*) = ${names.length} from pg_tables where schemaname = current_schema() and tablename in ${names}`,
  );
}

export async function appliedMigrations(on: Sql): Promise<number> {
  if (await hasTables(on, ["dimmer_migrations"]))
    return valueOf(on, sql`select coalesce(max(number), 0) from dimmer_migrations`);
  // Release 0.1.0 kept the record of its one migration in Drizzle's table, which is left as it is.
  return (await hasTables(on, TELLTALE_TABLES)) ? 1 : 0;
}

async function applyPending(
  tx: Sql,
  migrations: MigrationMeta[],
  report: (message: string) => void,
): Promise<void> {
  const applied = await appliedMigrations(tx);
  await tx.execute(sql`set local statement_timeout = 0`);
  await tx.execute(sql.raw(`set local lock_timeout = ${TABLE_WAIT_MS}`));
  await tx.execute(
    sql`create table if not exists dimmer_migrations (number integer primary key, hash text not null)`,
  );
  for (const [index, { sql: statements, hash }] of migrations.entries()) {
    for (const statement of index < applied ? [] : statements) await runStatement(tx, statement, report);
    await tx.execute(
      sql`insert into dimmer_migrations values (${index + 1}, ${hash}) on conflict do nothing`,
    );
  }
}

/**
 * Applies the migrations that the current schema lacks, in one transaction. The lock lasts only as long as that
 * transaction, as a pooler requires. `report` hears of whatever may take a while, or is left out.
 */
export async function migrate(
  on: Sql,
  migrationsFolder: string,
  report: (message: string) => void = () => undefined,
): Promise<void> {
  const migrations = readMigrations(migrationsFolder);
  const tryLock = sql`select pg_try_advisory_xact_lock(${MIGRATION_LOCK}::int, oid::int) from pg_namespace where nspname = current_schema()`;
  const reported = new Set<string>();
  function reportOnce(message: string): void {
    if (!reported.has(message)) report(message);
    reported.add(message);
  }
  for (;;) {
    const applied = await appliedMigrations(on);
    if (applied >= migrations.length) return;
    try {
      const done = await on.transaction(async (tx) => {
        if (!(await valueOf<boolean>(tx, tryLock))) return false;
        if (applied > 0) reportOnce("migrating the database");
        await applyPending(tx, migrations, reportOnce);
        return true;
      });
      if (done) return;
      reportOnce("waiting for another node to migrate the database");
      await sleep(LOCK_RETRY_MS);
    } catch (error) {
      if (!isLockTimeout(error)) throw error;
      reportOnce("waiting to migrate until a long transaction, such as pg_dump, has ended");
      await sleep(TABLE_RETRY_MS);
    }
  }
}
