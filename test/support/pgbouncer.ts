import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { chmod, rm, writeFile } from "node:fs/promises";
import { delimiter, join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { temporaryDirectory } from "./data-directory";
import { freePort } from "./ports";
import { runSql, unprivilegedUser } from "./postgres";
import { available } from "./requirements";

const PGBOUNCER = [...(process.env.PATH ?? "").split(delimiter), "/usr/sbin"]
  .map((folder) => join(folder, "pgbouncer"))
  .find((path) => existsSync(path));

export const hasPgbouncer = available("pgbouncer", PGBOUNCER !== undefined);

/** Puts pgbouncer in front of a database until the test ends, and gives the URL that goes through it. */
export async function behindPgbouncer(databaseUrl: string, mode: "transaction" | "session", poolSize = 20) {
  const url = new URL(databaseUrl);
  const [directory, port] = [await temporaryDirectory(), await freePort()];
  await chmod(directory, 0o755);
  await writeFile(join(directory, "users"), `"${url.username}" ""\n`);
  const settings = [
    "[databases]",
    `* = host=127.0.0.1 port=${url.port}`,
    "[pgbouncer]",
    "listen_addr = 127.0.0.1",
    `listen_port = ${port}`,
    "unix_socket_dir =",
    "auth_type = trust",
    "auth_file = users",
    `pool_mode = ${mode}`,
    `default_pool_size = ${poolSize}`,
  ];
  await writeFile(join(directory, "pgbouncer.ini"), settings.join("\n"));
  const child = spawn(PGBOUNCER!, ["pgbouncer.ini"], {
    cwd: directory,
    stdio: "ignore",
    ...unprivilegedUser(),
  });
  const exited = once(child, "exit");
  onTestFinished(async () => {
    child.kill("SIGKILL");
    await exited;
    await rm(directory, { recursive: true });
  });
  url.port = String(port);
  await expect.poll(() => runSql(url.href, "select 1")).toHaveLength(1);
  return url.href;
}
