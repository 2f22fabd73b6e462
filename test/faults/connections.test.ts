import { sql } from "drizzle-orm";
import pg from "pg";
import { describe, expect, test } from "vitest";
import { openDatabase } from "@/lib/kernel/db/open";
import { PACKAGE_ROOT } from "../support/data-directory";
import { startLink } from "../support/link";
import { hasPostgres } from "../support/postgres";
import { startServerProcess } from "../support/process";
import { startLinkedNode, startNode, usePostgres } from "./nodes";
import { servedFlag } from "./support";

const postgres = usePostgres();
const BEGIN = /\*\/ begin /;

describe.skipIf(!hasPostgres)("a connection to PostgreSQL", () => {
  const segment = (key: string) => ({ data: { type: "segment", attributes: { key } } });

  test.each([
    ["BEGIN", BEGIN],
    ["the write lock", /from "installation" for update/],
    ["COMMIT", /\*\/ commit/],
  ])(
    "that is lost at %s more often than the pool has room leaves writes working",
    async (_when, statement) => {
      const node = await startLinkedNode(await postgres.newDatabase());
      const flag = await servedFlag(node);
      node.link.onSend = (text) => (statement.test(text) ? "cut" : undefined);
      for (let write = 0; write < 12; write++)
        expect((await node.api.post("segments", segment(`lost-${write}`))).status).toBe(503);
      node.link.onSend = () => undefined;
      await flag.expectKillToLand();
      expect((await node.api.get("segments")).body.data).toEqual([]);
    },
  );

  test("that a firewall has forgotten is replaced, and the kill succeeds at the first attempt", async () => {
    const node = await startLinkedNode(await postgres.newDatabase());
    const flag = await servedFlag(node);
    await Promise.all(
      Array.from({ length: 8 }, () => node.runtime.database.sql.execute(sql`select pg_sleep(0.1)`)),
    );
    node.link.forget();
    await flag.expectKillToLand();
  });

  test("that goes silent in the middle of a kill fails it clearly, and the next one lands", async () => {
    const node = await startLinkedNode(await postgres.newDatabase());
    const flag = await servedFlag(node);
    node.link.onSend = (text) => (text.includes('insert into "audit_history"') ? "silence" : undefined);
    await expect(flag.kill()).rejects.toThrow(/503.*database is unreachable/);
    node.link.onSend = () => undefined;
    await flag.expectKillToLand();
  });

  test("that times out after the link has healed fails no later query", async ({ onTestFinished }) => {
    const link = await startLink(postgres.port);
    const databaseUrl = link.in(await postgres.newDatabase());
    const database = await openDatabase({ databaseUrl, dataDir: "", packageRoot: PACKAGE_ROOT });
    onTestFinished(() => database.close());
    let silenced = 0;
    // Only a new connection's first message names the application.
    link.onSend = (text) => (text.includes("application_name") && silenced++ === 0 ? "silence" : undefined);
    await database.sql.transaction(async () => {
      const doomed = expect(database.sql.execute(sql`select 1`)).rejects.toThrow();
      await expect.poll(() => silenced).toBe(1);
      await database.sql.transaction(async () => {
        await doomed;
        await expect(database.sql.execute(sql`select 1`)).resolves.toMatchObject({ rowCount: 1 });
      });
    });
  });

  test("that is only slow is left to finish, and the node stays live meanwhile", async () => {
    const node = await startNode(await postgres.newDatabase());
    const flag = await servedFlag(node);
    const states: string[] = [];
    flag.current.onConnectionStateChange((state) => states.push(state));
    const slow = node.runtime.database.sql.execute(sql`select pg_sleep(6)`);
    await Promise.all([slow, flag.expectKillToLand()]);
    expect(states).toEqual([]);
  });

  test("that waits for someone else's lock says so, and leaves its holder alone", async ({
    onTestFinished,
  }) => {
    const DATABASE_URL = await postgres.newDatabase();
    const link = await startLink(postgres.port);
    const server = await startServerProcess({ DATABASE_URL: link.in(DATABASE_URL) }, ["--api-only"]);
    onTestFinished(() => server.close());
    const flag = await servedFlag(server);
    const holder = new pg.Client(DATABASE_URL);
    await holder.connect();
    onTestFinished(() => holder.end());
    await holder.query("begin; select from installation for update");
    const kill = flag.kill();
    await server.process.waitFor(
      new RegExp(`waiting for a lock that PostgreSQL process ${(holder as any).processID} holds`),
    );
    await holder.query("commit");
    await kill;
    await flag.expectOff();

    // A silent link does not hold up a shutdown either.
    link.silence();
    expect(await server.stop()).toBe(0);
  });
});
