import { cpSync } from "node:fs";
import { mkdtemp } from "node:fs/promises";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { createEmbeddedDatabase, openEmbeddedDatabase } from "@/lib/kernel/db/embedded/open";
import { readMigrations } from "@/lib/kernel/db/migrate";
import { embeddedDatabasePath } from "@/lib/kernel/db/open";
import { template } from "./templates";

export const PACKAGE_ROOT = fileURLToPath(new URL("../..", import.meta.url));

const MIGRATIONS = join(PACKAGE_ROOT, "drizzle");
const PGLITE_VERSION = createRequire(import.meta.url)("../../package.json").dependencies[
  "@electric-sql/pglite"
];

export const migrationHashes = () => readMigrations(MIGRATIONS).map(({ hash }) => hash);

const emptyTemplate = () => template("pglite-empty", PGLITE_VERSION, createEmbeddedDatabase);

/** An embedded database with Dimmer's tables and no rows, so that each copy becomes an installation of its own. */
export function databaseTemplate() {
  return template("pglite", [PGLITE_VERSION, migrationHashes()], async (folder) => {
    cpSync(await emptyTemplate(), folder, { recursive: true });
    await (await openEmbeddedDatabase(folder, MIGRATIONS)).close();
  });
}

export function temporaryDirectory() {
  return mkdtemp(join(tmpdir(), "dimmer-test-"));
}

async function dataDirectoryWith(database: string) {
  const dataDir = await temporaryDirectory();
  cpSync(database, embeddedDatabasePath(dataDir), { recursive: true });
  return dataDir;
}

/** Its database is migrated already. */
export const newDataDirectory = async () => dataDirectoryWith(await databaseTemplate());

/** Its database has no tables: for tests of migrations, and for other releases. */
export const emptyDataDirectory = async () => dataDirectoryWith(await emptyTemplate());
