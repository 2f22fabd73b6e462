import pg from "pg";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { apiClient } from "../support/api-client";
import { openSdkStream } from "../support/event-stream";
import { hasPostgres, startPostgres } from "../support/postgres";
import { startServerProcess, type ServerProcess } from "../support/process";

describe.skipIf(!hasPostgres)("two nodes on PostgreSQL", () => {
  let postgres;
  let DATABASE_URL: string;
  let one: ServerProcess;
  let two: ServerProcess;
  let key: string;

  const bootstrap = (node: ServerProcess) => apiClient(node.url, key).get("feature-flags/bootstrap");
  const actions = async () =>
    (await two.api.get("audit-events?page[size]=1000")).body.data.map((event) => event.attributes.action);

  beforeAll(async () => {
    postgres = await startPostgres();
    DATABASE_URL = await postgres.emptyDatabase();
    [one, two] = await Promise.all([1, 2].map(() => startServerProcess({ DATABASE_URL }, ["--api-only"])));
    key = await one.sdkKey();
  });
  afterAll(async () => {
    await Promise.all([one?.close(), two?.close()]);
    await postgres.close();
  });

  test("that start together on an empty database set it up once", async () => {
    const seen = await actions();
    expect(seen.filter((action) => action === "environment.created")).toHaveLength(3);
    expect((await two.api.get("users")).body.data).toHaveLength(1);
  });

  test("push a write on one to the streams of the other, and give the same ETag", async () => {
    const stream = await openSdkStream(two.url, key);
    await one.api.create("feature-flags", "feature_flag", { key: "shared", flag_type: "boolean" });
    await expect.poll(() => stream.named("patch")).toMatchObject([{ put: { flags: [{ key: "shared" }] } }]);
    const [first, second] = await Promise.all([one, two].map(bootstrap));
    expect(second.headers.get("etag")).toBe(first.headers.get("etag"));
    expect(second.body).toEqual(first.body);
    stream.close();
  });

  test("lose no update when 50 writers flip one flag through both", async () => {
    await one.api.create("feature-flags", "feature_flag", { key: "flipped", flag_type: "boolean" });
    const flips = Array.from({ length: 50 }, (_, i) =>
      (i % 2 ? one : two).api.act("feature-flags/flipped", "toggle", { environment: "production" }),
    );
    const results = (await Promise.all(flips))
      .map(({ attributes }) => attributes)
      .sort((a, b) => a.version - b.version);
    expect(results.map(({ version, environments }) => [version, environments.production.enabled])).toEqual(
      Array.from({ length: 50 }, (_, i) => [i + 2, i % 2 === 0]),
    );
  });

  test("end an expired boost once", async () => {
    await one.api.create("boosts", "boost", {
      logger: "app",
      environment: "production",
      level: "DEBUG",
      duration_seconds: 2,
    });
    for (const node of [one, two])
      await expect.poll(async () => (await bootstrap(node)).body.boosts).toEqual([]);
    expect((await actions()).filter((action) => action.startsWith("boost."))).toHaveLength(2);
  });

  test("start a new epoch when the database has gone back in time", async () => {
    const { epoch } = (await bootstrap(one)).body;
    const client = new pg.Client(DATABASE_URL);
    await client.connect();
    await client.query(`begin; delete from audit_history where revision = (select revision from installation);
                        update installation set revision = revision - 1; commit`);
    await client.end();
    const epochs = async () =>
      new Set((await Promise.all([one, two].map(bootstrap))).map(({ body }) => body.epoch));
    await expect.poll(async () => (await epochs()).has(epoch)).toBe(false);
    await expect.poll(async () => (await epochs()).size).toBe(1);
  });
});
