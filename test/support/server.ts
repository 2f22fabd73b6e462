import { FEATURES } from "@/lib/features";
import { readFile, rm } from "node:fs/promises";
import { join } from "node:path";
import type { Role } from "@/lib/base/roles";
import { createKey } from "@/lib/features/access/keys/create";
import { startServer } from "@/lib/http/server";
import type { Caller } from "@/lib/kernel/write/caller";
import { apiClient } from "./api-client";
import { newDataDirectory, PACKAGE_ROOT, temporaryDirectory } from "./data-directory";
import { freePort } from "./ports";

/** While one copy of a module is alive, V8 shares its compiled code with every database thread of the process. */
export const compiledPglite = await WebAssembly.compile(
  await readFile(join(PACKAGE_ROOT, "node_modules/@electric-sql/pglite/dist/pglite.wasm")),
);

/** A real server in this process, without the dashboard, on a new embedded database unless `DATABASE_URL` is given. */
export async function startTestServer(variables: Record<string, string> = {}) {
  const dataDir =
    variables.DIMMER_DATA_DIR ??
    (variables.DATABASE_URL ? await temporaryDirectory() : await newDataDirectory());
  const PORT = variables.PORT ?? String(await freePort());
  const start = () =>
    startServer({
      features: FEATURES,
      variables: { PORT, DIMMER_DATA_DIR: dataDir, DIMMER_LOG_LEVEL: "ERROR", ...variables },
      packageRoot: PACKAGE_ROOT,
      dashboard: "off",
    });
  let running = await start();
  const url = `http://127.0.0.1:${PORT}`;

  /** Calls verbs as a person with this role. */
  const as = (role: Role, name = `${role}@example.com`): Caller => ({
    runtime: running.runtime,
    scope: running.runtime.defaultScope,
    actor: { type: "user", id: name, name, role, userId: name },
  });
  const newKey = async (key: object) =>
    (await createKey(as("admin"), { name: "test", ...key } as any)).value.secret;
  const adminKey = await newKey({ type: "API", role: "admin" });

  return {
    url,
    dataDir,
    get runtime() {
      return running.runtime;
    },
    get scope() {
      return running.runtime.defaultScope;
    },
    as,
    adminKey,
    /** The API, as an admin. */
    api: apiClient(url, adminKey),
    apiKey: (role: Role) => newKey({ type: "API", role }),
    sdkKey: (environment = "production") => newKey({ type: "SDK", environment }),
    clientKey: (environment = "production") => newKey({ type: "CLIENT", environment }),
    stop: () => running.close(),
    /** Starts again after `stop`, on the same port and data. */
    start: async () => void (running = await start()),
    async close() {
      await running.close();
      if (!variables.DIMMER_DATA_DIR) await rm(dataDir, { recursive: true, force: true });
    },
  };
}

export type TestServer = Awaited<ReturnType<typeof startTestServer>>;
