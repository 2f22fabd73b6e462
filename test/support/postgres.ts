import { execFile, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync } from "node:fs";
import { chown, rm, writeFile } from "node:fs/promises";
import { createServer, type AddressInfo } from "node:net";
import { delimiter, join } from "node:path";
import { promisify } from "node:util";
import pg from "pg";
import { temporaryDirectory } from "./data-directory";

const DEBIAN_HOME = "/usr/lib/postgresql";
const debianFolders = existsSync(DEBIAN_HOME)
  ? readdirSync(DEBIAN_HOME).map((version) => join(DEBIAN_HOME, version, "bin"))
  : [];
const BIN = [...(process.env.PATH ?? "").split(delimiter), ...debianFolders].find((folder) =>
  existsSync(join(folder, "initdb")),
);

/** Tests that need PostgreSQL skip themselves where its programs are not installed. */
export const hasPostgres = BIN !== undefined;

export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** PostgreSQL refuses to run as root. */
export function unprivilegedUser() {
  if (process.getuid?.() !== 0) return undefined;
  const id = (flag: string) => Number(spawnSync("id", [flag, "nobody"]).stdout);
  return { uid: id("-u"), gid: id("-g") };
}

/** Runs statements one after another on a connection of its own, and gives the rows of the last. */
export async function runSql(url: string, ...statements: string[]) {
  const client = new pg.Client(url);
  await client.connect();
  try {
    let rows: any[] = [];
    for (const statement of statements) ({ rows } = await client.query(statement));
    return rows;
  } finally {
    await client.end();
  }
}

/** A throw-away PostgreSQL server. */
export async function startPostgres() {
  const directory = await temporaryDirectory();
  const user = unprivilegedUser();
  if (user) await chown(directory, user.uid, user.gid);
  const run = (program: string, ...args: string[]) =>
    promisify(execFile)(join(BIN!, program), ["-D", join(directory, "data"), ...args], {
      cwd: directory,
      ...user,
    });
  const port = await freePort();
  const urlOf = (database: string) => `postgres://dimmer@127.0.0.1:${port}/${database}`;
  const start = () =>
    run(
      "pg_ctl",
      "start",
      "-w",
      "-l",
      join(directory, "log"),
      "-o",
      `-p ${port} -h 127.0.0.1 -k ${directory} -c fsync=off`,
    );
  const stop = () => run("pg_ctl", "stop", "-w", "-m", "fast");
  await run("initdb", "-U", "dimmer", "-A", "trust", "-E", "UTF8", "--no-locale", "--no-sync");
  await start();

  let databases = 0;
  let snapshots = 0;
  return {
    start,
    stop,
    port,
    urlOf,
    /** Writes a file into the data directory, as the server's own user. */
    async putFile(name: string, content: string) {
      const path = join(directory, "data", name);
      await writeFile(path, content, { mode: 0o600 });
      if (user) await chown(path, user.uid, user.gid);
    },
    promote: () => run("pg_ctl", "promote", "-w"),
    /** Copies the data directory, as a volume snapshot does. The returned function puts the copy back. */
    async snapshot() {
      const [data, copy] = [join(directory, "data"), join(directory, `snapshot-${++snapshots}`)];
      const copyTree = (from: string, to: string) => promisify(execFile)("cp", ["-a", from, to]);
      await stop();
      await copyTree(data, copy);
      await start();
      return async () => {
        await stop();
        await rm(data, { recursive: true });
        await copyTree(copy, data);
        await start();
      };
    },
    /** The URL of a new, empty database. */
    async newDatabase(options = "") {
      const name = `dimmer_${++databases}`;
      await runSql(urlOf("postgres"), `create database ${name} ${options}`);
      return urlOf(name);
    },
    async close() {
      await run("pg_ctl", "stop", "-w", "-m", "immediate").catch(() => undefined);
      await rm(directory, { recursive: true, force: true });
    },
  };
}
