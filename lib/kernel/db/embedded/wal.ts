import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import type { PGlite } from "@electric-sql/pglite";

/** The write-ahead log's files, of 16 MB each. Their names sort in the order in which they are written. */
export function walFiles(directory: string): string[] {
  return readdirSync(join(directory, "pg_wal")).filter((name) => /^[0-9A-F]{24}$/.test(name));
}

/** Dimmer 0.1.0 let PostgreSQL keep up to 1 GB of old files for reuse, which no checkpoint removes. */
export async function removeUnusedWal(engine: PGlite, directory: string): Promise<void> {
  const { rows } = await engine.query<{ name: string }>(
    "select pg_walfile_name(pg_current_wal_insert_lsn()) as name",
  );
  const current = rows[0]?.name;
  for (const name of walFiles(directory))
    if (current && name > current) rmSync(join(directory, "pg_wal", name));
}
