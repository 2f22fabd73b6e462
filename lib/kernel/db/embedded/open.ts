import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { rename, rm } from "node:fs/promises";
import { createRequire } from "node:module";
import { promisify } from "node:util";
import type { PGlite } from "@electric-sql/pglite";
import { drizzle } from "drizzle-orm/pglite";
import type { Database } from "../database";
import { migrate } from "../migrate";
import { connect, type Client } from "./connection";

const CREATE_SCRIPT = "require(process.argv[1]).PGlite.create(process.argv[2]).then((db) => db.close())";

/**
 * Creating takes 500 MB that a process never gives back, so a child does it. It works beside the final place,
 * so that an interrupted start leaves no half-made database.
 */
export async function createEmbeddedDatabase(directory: string): Promise<void> {
  const draft = `${directory}.creating-${process.pid}`;
  const pglite = createRequire(import.meta.url).resolve("@electric-sql/pglite");
  try {
    await promisify(execFile)(process.execPath, ["--liftoff-only", "-e", CREATE_SCRIPT, pglite, draft]);
    await rename(draft, directory);
  } finally {
    await rm(draft, { recursive: true, force: true });
  }
}

/** Drizzle's driver calls only `query` and `transaction`. */
const overClient = (client: Client) => drizzle({ client: client as unknown as PGlite });

/** The database runs on a thread of its own. The caller holds the directory's lock. */
export async function openEmbeddedDatabase(directory: string, migrationsFolder: string): Promise<Database> {
  if (!existsSync(directory)) await createEmbeddedDatabase(directory);
  const connection = await connect(directory);
  const sql = overClient(connection.ordinary);
  try {
    await migrate(sql, migrationsFolder);
    await connection.compact();
  } catch (error) {
    await connection.close();
    throw error;
  }
  return {
    engine: "embedded",
    sql,
    disk: { status: connection.diskStatus, urgent: overClient(connection.urgent), guard: connection.guard },
    // Only another node would send a notice, and an embedded database has one node.
    listen: () => Promise.resolve(),
    close: connection.close,
  };
}
