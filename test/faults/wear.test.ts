import { cpSync, rmSync } from "node:fs";
import { join } from "node:path";
import { PGlite } from "@electric-sql/pglite";
import { sql } from "drizzle-orm";
import { expect, onTestFinished, test } from "vitest";
import { embeddedDatabasePath } from "@/lib/kernel/db/open";
import { emptyDataDirectory, temporaryDirectory } from "../support/data-directory";
import { startTestServer } from "../support/server";
import { MB, sizeOf } from "./disks";
import { servedFlag } from "./support";

/** Large values are stored apart from their rows, and here uncompressed, like a list of random ids. */
const CREATE_TABLE = "create table churn (id int primary key, body text storage external)";
const addMegabytes = (count: number) =>
  `insert into churn select n, repeat('x', ${MB}) from generate_series(1, ${count}) n`;

const walOf = (dataDir: string) => sizeOf(join(embeddedDatabasePath(dataDir), "pg_wal"));
const tablesOf = (dataDir: string) => sizeOf(join(embeddedDatabasePath(dataDir), "base"));

async function serverWithTable() {
  const server = await startTestServer();
  onTestFinished(server.close);
  const run = (text: string) => server.runtime.database.sql.execute(sql.raw(text));
  await run(CREATE_TABLE);
  return { server, run };
}

test("rewriting the same rows leaves the data directory near its live data", async () => {
  const { server, run } = await serverWithTable();
  const flag = await servedFlag(server);
  await run(addMegabytes(4));
  const atFirst = tablesOf(server.dataDir);

  const most = { wal: 0, tables: 0 };
  for (let round = 0; round < 50; round++) {
    await run(`update churn set body = repeat('${round % 10}', ${MB})`);
    most.wal = Math.max(most.wal, walOf(server.dataDir));
    most.tables = Math.max(most.tables, tablesOf(server.dataDir) - atFirst);
  }
  // Without upkeep each would have grown by 200 MB.
  expect(most.wal).toBeLessThan(81 * MB);
  expect(most.tables).toBeLessThan(100 * MB);
  await flag.expectKillToLand();
});

test("one long transaction leaves no more WAL than short ones, and a table that is emptied shrinks", async () => {
  const { server, run } = await serverWithTable();
  const atFirst = tablesOf(server.dataDir);
  await server.runtime.database.sql.transaction(async (tx) => {
    for (let id = 1; id <= 100; id++)
      await tx.execute(sql`insert into churn values (${id}, repeat('x', ${MB}))`);
    expect(walOf(server.dataDir)).toBeLessThan(81 * MB);
  });

  // The last row stays, so cutting off the end of the file is not enough.
  await run("delete from churn where id < 100");
  await server.stop();
  await server.start();
  expect(tablesOf(server.dataDir) - atFirst).toBeLessThan(5 * MB);
  expect(await run("select length(body) from churn")).toMatchObject({ rows: [{ length: MB }] });
});

test("the WAL that 0.1.0 piled up goes at the next start, whether it was stopped or killed", async () => {
  const [stopped, killed] = [await emptyDataDirectory(), await temporaryDirectory()];
  onTestFinished(() => [stopped, killed].forEach((folder) => rmSync(folder, { recursive: true })));
  const unattended = await PGlite.create(embeddedDatabasePath(stopped));
  await unattended.exec(`${CREATE_TABLE}; ${addMegabytes(1)}; create table filler (n int)`);
  for (let file = 0; file < 12; file++)
    await unattended.exec("insert into filler values (1); select pg_switch_wal()");
  await unattended.exec("update churn set body = 'last'");
  cpSync(stopped, killed, { recursive: true });
  await unattended.close();

  for (const dataDir of [stopped, killed]) {
    expect(walOf(dataDir)).toBeGreaterThan(150 * MB);
    const server = await startTestServer({ DIMMER_DATA_DIR: dataDir });
    onTestFinished(server.close);
    expect(walOf(dataDir)).toBeLessThan(33 * MB);
    const { sql: database } = server.runtime.database;
    expect(await database.execute(sql`select body from churn`)).toMatchObject({ rows: [{ body: "last" }] });
    await (await servedFlag(server)).expectKillToLand();
  }
});
