import { execFile, spawnSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { chown, rm, writeFile } from "node:fs/promises";
import { delimiter, join } from "node:path";
import { promisify } from "node:util";
import pg from "pg";
import { openDatabase } from "@/lib/kernel/db/open";
import { migrationHashes, PACKAGE_ROOT, temporaryDirectory } from "./data-directory";
import { freePort } from "./ports";
import { available } from "./requirements";
import { template } from "./templates";

const DEBIAN_HOME = "/usr/lib/postgresql";
const debianFolders = existsSync(DEBIAN_HOME)
  ? readdirSync(DEBIAN_HOME).map((version) => join(DEBIAN_HOME, version, "bin"))
  : [];
const BIN = [...(process.env.PATH ?? "").split(delimiter), ...debianFolders].find((folder) =>
  existsSync(join(folder, "initdb")),
);

export const hasPostgres = available("PostgreSQL's programs", BIN !== undefined);

const MIGRATED = "migrated";
const execute = promisify(execFile);
const copyTree = (from: string, to: string) => execute("cp", ["-a", from, to]);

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

/** Starts a server on a copy of `cluster`, or else on a new one. */
async function startCluster(cluster?: string) {
  const directory = await temporaryDirectory();
  const data = join(directory, "data");
  const user = unprivilegedUser();
  if (user) await chown(directory, user.uid, user.gid);
  const run = (program: string, ...args: string[]) =>
    execute(join(BIN!, program), ["-D", data, ...args], {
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
  if (cluster) await copyTree(cluster, data);
  else await run("initdb", "-U", "dimmer", "-A", "trust", "-E", "UTF8", "--no-locale", "--no-sync");
  await start();

  let databases = 0;
  let snapshots = 0;
  /** The URL of a new database without tables: for tests of migrations and schemas, and for other releases. */
  async function emptyDatabase(options = "") {
    const name = `dimmer_${++databases}`;
    await runSql(urlOf("postgres"), `create database ${name} ${options}`);
    return urlOf(name);
  }

  return {
    data,
    start,
    stop,
    port,
    urlOf,
    /** Writes a file into the data directory, as the server's own user. */
    async putFile(name: string, content: string) {
      const path = join(data, name);
      await writeFile(path, content, { mode: 0o600 });
      if (user) await chown(path, user.uid, user.gid);
    },
    promote: () => run("pg_ctl", "promote", "-w"),
    /** Copies the data directory, as a volume snapshot does. The returned function puts the copy back. */
    async snapshot() {
      const copy = join(directory, `snapshot-${++snapshots}`);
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
    emptyDatabase,
    /** The URL of a new database with Dimmer's tables and no rows. */
    newDatabase: () => emptyDatabase(`template ${MIGRATED}`),
    async close() {
      await run("pg_ctl", "stop", "-w", "-m", "immediate").catch(() => undefined);
      await rm(directory, { recursive: true, force: true });
    },
  };
}

/** A stopped server's files, with one migrated database. */
export async function clusterTemplate() {
  const { stdout: version } = await execute(join(BIN!, "initdb"), ["--version"]);
  return template("postgresql", [version, process.getuid?.(), migrationHashes()], async (folder) => {
    const postgres = await startCluster();
    try {
      await runSql(postgres.urlOf("postgres"), `create database ${MIGRATED}`);
      const settings = { databaseUrl: postgres.urlOf(MIGRATED), dataDir: "", packageRoot: PACKAGE_ROOT };
      await (await openDatabase(settings)).close();
      await postgres.stop();
      await copyTree(postgres.data, folder);
    } finally {
      await postgres.close();
    }
  });
}

/** A throw-away PostgreSQL server. */
export const startPostgres = async () => startCluster(await clusterTemplate());
