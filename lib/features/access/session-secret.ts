import { createHmac, randomBytes, timingSafeEqual } from "node:crypto";
import { readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { sql } from "drizzle-orm";
import { defineService, type Runtime } from "@/lib/kernel/runtime/runtime";
import { accessSettings, SECRET_LENGTH } from "./settings";
import { generatedSecrets } from "./tables";

const NAME = "session-secret";

export function randomToken(): string {
  return randomBytes(32).toString("base64url");
}

/** The data directory is locked to this process, so nothing races with it. */
async function secretInFile(path: string): Promise<string> {
  const stored = await readFile(path, "utf8").catch((error: NodeJS.ErrnoException) =>
    error.code === "ENOENT" ? "" : Promise.reject(error),
  );
  if (stored.trim().length >= SECRET_LENGTH) return stored.trim();
  const secret = randomToken();
  await writeFile(path, `${secret}\n`, { mode: 0o600 });
  return secret;
}

/** Of nodes that start together, the first to insert wins, and the update hands its value to the rest. */
async function secretInDatabase({ database }: Runtime): Promise<string> {
  const [{ value }] = (await database.sql
    .insert(generatedSecrets)
    .values({ name: NAME, value: randomToken() })
    .onConflictDoUpdate({ target: generatedSecrets.name, set: { name: sql`excluded.name` } })
    .returning()) as [typeof generatedSecrets.$inferSelect];
  return value;
}

async function loadSecret(runtime: Runtime): Promise<string> {
  const { sessionSecret: given } = accessSettings(runtime);
  if (given) return given;
  return runtime.database.engine === "embedded"
    ? secretInFile(join(runtime.settings.dataDir, NAME))
    : secretInDatabase(runtime);
}

const cache = defineService(NAME, (runtime) => {
  const cached: { secret?: string } = {};
  // A restore replaces the database's secret, and nodes that start later would use that one.
  runtime.events.on("change", ({ reset }) => reset && delete cached.secret);
  return cached;
});

/** Encrypts session cookies. */
export async function sessionSecret(runtime: Runtime): Promise<string> {
  return (cache(runtime).secret ??= await loadSecret(runtime));
}

export async function sign(runtime: Runtime, message: string): Promise<string> {
  return createHmac("sha256", await sessionSecret(runtime))
    .update(message)
    .digest("base64url");
}

export async function isSigned(runtime: Runtime, message: string, signature: string): Promise<boolean> {
  const [expected, given] = [Buffer.from(await sign(runtime, message)), Buffer.from(signature)];
  return expected.length === given.length && timingSafeEqual(expected, given);
}
