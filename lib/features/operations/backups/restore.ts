import { existsSync } from "node:fs";
import { rename, rm } from "node:fs/promises";
import { gt, ne } from "drizzle-orm";
import type { PgTable } from "drizzle-orm/pg-core";
import { DimmerError, isDimmerError } from "@/lib/base/errors";
import type { Sql } from "@/lib/kernel/db/database";
import { causeOf } from "@/lib/kernel/db/errors";
import {
  embeddedDatabasePath,
  holdDataDirectory,
  migrationsPath,
  openDatabase,
  type DatabaseSettings,
} from "@/lib/kernel/db/open";
import { allTables, gatherTables } from "@/lib/kernel/db/table-lists";
import { auditEvents, installation } from "@/lib/kernel/db/tables";
import type { Manifest } from "@/lib/kernel/manifest";
import type { Trailer } from "./format";
import { loadBackup } from "./load";
import { verifyBackup } from "./read";

export interface Restored extends Trailer {
  /** Where the embedded database that was there has been moved. */
  keptAt?: string;
}

/** Builds a new database beside the old one, which may be damaged and is never opened or overwritten. */
async function restoreEmbedded(
  settings: DatabaseSettings,
  tables: PgTable[],
  file: string,
): Promise<string | undefined> {
  const unlock = await holdDataDirectory(settings.dataDir);
  const path = embeddedDatabasePath(settings.dataDir);
  const draft = `${path}.restoring`;
  try {
    const { openEmbeddedDatabase } = await import("@/lib/kernel/db/embedded/open");
    await rm(draft, { recursive: true, force: true });
    const database = await openEmbeddedDatabase(draft, migrationsPath(settings));
    await loadBackup(database, tables, file, migrationsPath(settings)).finally(() => database.close());
    const keptAt = existsSync(path) ? `${path}.replaced-${Date.now()}` : undefined;
    if (keptAt) await rename(path, keptAt);
    await rename(draft, path);
    return keptAt;
  } finally {
    await rm(draft, { recursive: true, force: true });
    await unlock();
  }
}

/** Whether anyone has changed anything, which history that has been removed may have shown. */
async function isInUse(on: Sql): Promise<boolean> {
  const changes = await on.$count(auditEvents, ne(auditEvents.actorType, "system"));
  return changes > 0 || (await on.$count(installation, gt(installation.prunedRevision, 0))) > 0;
}

async function restorePostgres(
  settings: DatabaseSettings,
  tables: PgTable[],
  file: string,
  force: boolean,
): Promise<undefined> {
  const database = await openDatabase(settings);
  try {
    if (!force && (await isInUse(database.sql))) {
      throw new DimmerError(
        "conflict",
        "The database that DATABASE_URL names is in use: add --force to replace everything in it.",
      );
    }
    await loadBackup(database, tables, file, migrationsPath(settings));
  } finally {
    await database.close();
  }
}

export async function restoreBackup(
  settings: DatabaseSettings,
  features: readonly Manifest[],
  file: string,
  force = false,
): Promise<Restored> {
  const tables = allTables(gatherTables(features));
  const trailer = await verifyBackup(file);
  try {
    return {
      ...trailer,
      keptAt: await (settings.databaseUrl
        ? restorePostgres(settings, tables, file, force)
        : restoreEmbedded(settings, tables, file)),
    };
  } catch (error) {
    throw isDimmerError(error)
      ? error
      : new DimmerError("unavailable", `Nothing was restored: ${causeOf(error)}`);
  }
}
