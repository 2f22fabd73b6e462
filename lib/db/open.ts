import { mkdir } from "node:fs/promises";
import { join } from "node:path";
import { DimmerError } from "../core/errors";
import type { Database } from "./database";
import { causeOf } from "./errors";
import { lockDirectory } from "./lock";

export interface DatabaseSettings {
  databaseUrl: string | undefined;
  dataDir: string;
  /** The installed package, which holds the migrations. */
  packageRoot: string;
}

export function embeddedDatabasePath(dataDir: string): string {
  return join(dataDir, "database");
}

async function openEmbedded(dataDir: string, migrations: string): Promise<Database> {
  await mkdir(dataDir, { recursive: true, mode: 0o700 }).catch((error: unknown) => {
    throw new DimmerError("unavailable", `Cannot use the data directory ${dataDir}: ${causeOf(error)}`);
  });
  const unlock = await lockDirectory(dataDir);
  try {
    const { openEmbeddedDatabase } = await import("./embedded");
    const database = await openEmbeddedDatabase(embeddedDatabasePath(dataDir), migrations);
    return { ...database, close: () => database.close().finally(unlock) };
  } catch (error) {
    await unlock();
    throw error;
  }
}

/** Opens and migrates the database. Each engine's driver loads only when it is used. */
export async function openDatabase({
  databaseUrl,
  dataDir,
  packageRoot,
}: DatabaseSettings): Promise<Database> {
  const migrations = join(packageRoot, "drizzle");
  if (!databaseUrl) return openEmbedded(dataDir, migrations);
  const { openPostgres } = await import("./postgres");
  return openPostgres(databaseUrl, migrations).catch((error: unknown) => {
    throw new DimmerError(
      "unavailable",
      `Cannot use the database that DATABASE_URL names: ${causeOf(error)}`,
    );
  });
}
