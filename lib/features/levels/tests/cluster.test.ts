import { createClient } from "@dimmer/sdk";
import { eq } from "drizzle-orm";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { auditEvents } from "@/lib/kernel/db/tables";
import { apiClient } from "@/test/support/api-client";
import { hasPostgres, startPostgres } from "@/test/support/postgres";
import { startTestServer, type TestServer } from "@/test/support/server";
import { expireBoosts } from "../boosts/expire";

describe.skipIf(!hasPostgres)("two nodes on PostgreSQL", () => {
  let postgres: Awaited<ReturnType<typeof startPostgres>>;
  let one: TestServer;
  let two: TestServer;

  beforeAll(async () => {
    postgres = await startPostgres();
    const variables = { DATABASE_URL: await postgres.newDatabase(), DIMMER_LOG_LEVEL: "SILENT" };
    one = await startTestServer(variables);
    two = await startTestServer(variables);
  });
  afterAll(async () => {
    await Promise.all([one.close(), two.close()]);
    await postgres.close();
  });

  it("audit a boost's expiry once", async () => {
    const attributes = { logger: "app", environment: "production", level: "DEBUG", duration_seconds: 1 };
    const { id } = await one.api.create("boosts", "boost", attributes);
    const history = async () => {
      await Promise.all([expireBoosts(one.scope), expireBoosts(two.scope)]);
      const rows = await one.runtime.database.sql.select().from(auditEvents).where(eq(auditEvents.key, id));
      return rows.map(({ action }) => action).sort();
    };
    await expect.poll(history).toContain("boost.expired");
    expect(await history()).toEqual(["boost.expired", "boost.started"]);
  });

  it("boost an instance that reports to the other node", async () => {
    const sdkKey = await one.sdkKey();
    const clients = [1, 2].map(() => createClient({ url: one.url, sdkKey, service: "apart" }));
    onTestFinished(async () => void (await Promise.all(clients.map((client) => client.close()))));
    await Promise.all(clients.map((client) => client.initialize()));
    const listed = async () => (await two.api.get("instances?filter[service]=apart")).body.data;
    await expect.poll(listed).toHaveLength(2);
    const instance = clients[0]!.instanceId;
    const boost = { logger: "apart", environment: "production", level: "DEBUG", instance };
    const { id } = await two.api.create("boosts", "boost", boost);
    await Promise.all(clients.map((client) => client.refresh()));
    await expect
      .poll(() => clients.map(({ logging }) => logging.levelFor("apart")))
      .toEqual(["DEBUG", "INFO"]);
    await one.api.delete(`boosts/${id}`);
  });

  it("share what is reported and deleted, and go on serving it while the database is away", async () => {
    const [first, second] = [apiClient(one.url, await one.sdkKey()), apiClient(two.url, await two.sdkKey())];
    const listed = async () => (await second.get("loggers")).body.data.map((logger: any) => logger.id);
    await first.post("loggers/bulk", { loggers: [{ id: "kept" }, { id: "deleted" }] });
    await expect.poll(listed).toEqual(["deleted", "kept"]);
    await one.api.delete("loggers/deleted");
    await expect.poll(listed).toEqual(["kept"]);

    await postgres.stop();
    expect(await listed()).toEqual(["kept"]);
    expect((await second.post("loggers/bulk", { loggers: [{ id: "new" }] })).status).toBe(503);
  });
});
