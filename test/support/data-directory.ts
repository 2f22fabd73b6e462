import { existsSync } from "node:fs";
import { cp, mkdtemp, readFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { createEmbeddedDatabase } from "@/lib/kernel/db/embedded/open";
import { embeddedDatabasePath } from "@/lib/kernel/db/open";

export const PACKAGE_ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** An empty embedded database, made once: copying one is much quicker than creating one. */
export async function databaseTemplate() {
  const { dependencies } = JSON.parse(await readFile(join(PACKAGE_ROOT, "package.json"), "utf8"));
  const template = join(
    tmpdir(),
    `dimmer-template-${process.getuid?.()}-${dependencies["@electric-sql/pglite"]}`,
  );
  if (!existsSync(template)) {
    await createEmbeddedDatabase(template).catch((error) => {
      // Another test run may have made it meanwhile.
      if (!existsSync(template)) throw error;
    });
  }
  return template;
}

export function temporaryDirectory() {
  return mkdtemp(join(tmpdir(), "dimmer-test-"));
}

export async function newDataDirectory() {
  const dataDir = await temporaryDirectory();
  await cp(await databaseTemplate(), embeddedDatabasePath(dataDir), { recursive: true });
  return dataDir;
}
