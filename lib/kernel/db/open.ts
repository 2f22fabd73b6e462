import { existsSync } from "node:fs";
import { mkdir } from "node:fs/promises";
import { join } from "node:path";
import { DimmerError, isDimmerError } from "@/lib/base/errors";
import { listAutomaticBackups, type AutomaticBackup } from "./backup-files";
import type { Database, DatabaseLog } from "./database";
import { causeOf, isDiskFull } from "./errors";
import { lockDirectory } from "./lock";
import { documents, installation } from "./tables";

export interface DatabaseSettings {
  databaseUrl: string | undefined;
  dataDir: string;
  /** The installed package, which holds the migrations. */
  packageRoot: string;
  /** The environment, for libpq's `PGSSL…` variables. */
  variables?: Readonly<Record<string, string | undefined>>;
}

export function embeddedDatabasePath(dataDir: string): string {
  return join(dataDir, "database");
}

export function migrationsPath({ packageRoot }: DatabaseSettings): string {
  return join(packageRoot, "drizzle");
}

/** Makes and locks the data directory. Returns the function that unlocks it. */
export async function holdDataDirectory(dataDir: string): Promise<() => Promise<void>> {
  try {
    await mkdir(dataDir, { recursive: true, mode: 0o700 });
    return await lockDirectory(dataDir);
  } catch (error) {
    throw isDimmerError(error)
      ? error
      : new DimmerError("unavailable", `Cannot use the data directory ${dataDir}: ${causeOf(error)}`);
  }
}

function damaged(path: string, why: string, newest: AutomaticBackup | undefined): DimmerError {
  const remedy = newest
    ? `Restore the newest backup with: dimmer restore "${newest.path}"`
    : "Restore a backup with: dimmer restore FILE";
  return new DimmerError("unavailable", `The embedded database in ${path} is damaged (${why}). ${remedy}`);
}

/** After a power cut the database may open, and yet have lost writes or hold pages that cannot be read. */
async function checkIntact({ sql }: Database, newest: AutomaticBackup | undefined): Promise<void> {
  const [head] = await sql.select().from(installation);
  await sql.$count(documents);
  if (newest && (!head || (head.epoch === newest.epoch && head.revision < newest.revision))) {
    throw new Error("it has lost changes that a backup holds");
  }
}

async function openEmbedded(settings: DatabaseSettings): Promise<Database> {
  const path = embeddedDatabasePath(settings.dataDir);
  const [newest] = await listAutomaticBackups(settings.dataDir);
  const isNew = !existsSync(path) && !newest;
  // PGlite would create a database over whatever is left of this one.
  if (!isNew && !existsSync(join(path, "PG_VERSION"))) throw damaged(path, "files are missing", newest);

  let database: Database | undefined;
  try {
    const { openEmbeddedDatabase } = await import("./embedded/open");
    database = await openEmbeddedDatabase(path, migrationsPath(settings));
    await checkIntact(database, newest);
    return database;
  } catch (error) {
    await database?.close().catch(() => undefined);
    if (isDimmerError(error)) throw error;
    if (isDiskFull(error))
      throw new DimmerError(
        "unavailable",
        `The disk that holds ${path} is full: free some space, and start again.`,
      );
    throw isNew
      ? new DimmerError("unavailable", `Cannot create a database in ${path}: ${causeOf(error)}`)
      : damaged(path, causeOf(error), newest);
  }
}

/** For a command, whose standard output is its result. */
const TO_STDERR: DatabaseLog = { info: console.error, warn: console.error };

/** Opens and migrates the database. Each engine's driver loads only when it is used. */
export async function openDatabase(settings: DatabaseSettings, log = TO_STDERR): Promise<Database> {
  if (settings.databaseUrl) {
    const { openPostgres } = await import("./postgres/open");
    const options = { migrationsFolder: migrationsPath(settings), variables: settings.variables ?? {}, log };
    return openPostgres(settings.databaseUrl, options).catch((error: unknown) => {
      throw new DimmerError(
        "unavailable",
        `Cannot use the database that DATABASE_URL names: ${causeOf(error)}`,
      );
    });
  }
  const unlock = await holdDataDirectory(settings.dataDir);
  try {
    const database = await openEmbedded(settings);
    return { ...database, close: () => database.close().finally(unlock) };
  } catch (error) {
    await unlock();
    throw error;
  }
}
