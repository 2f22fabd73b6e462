import { expect, test, vi } from "vitest";
import { keyring } from "@/lib/features/access/keys/keyring";
import { apiClient } from "../support/api-client";
import { hasPostgres, startPostgres } from "../support/postgres";
import { startServerProcess } from "../support/process";
import { startTestServer } from "../support/server";
import { servedFlag } from "./support";

const newFlag = (key: string) => ({
  data: { type: "feature_flag", attributes: { key, flag_type: "boolean" } },
});

test.skipIf(!hasPostgres)(
  "while PostgreSQL is away reads go on and writes fail clearly; then every node catches up",
  async ({ onTestFinished }) => {
    const postgres = await startPostgres();
    onTestFinished(() => postgres.close());
    const variables = { DATABASE_URL: await postgres.newDatabase() };
    const writer = await startServerProcess(variables, ["--api-only"]);
    onTestFinished(() => writer.close());
    // In this process, so that the test can move its clock past the life of its keys.
    const reader = await startTestServer(variables);
    onTestFinished(() => reader.close());
    await writer.api.post("feature-flags", newFlag("before"));
    const key = await reader.sdkKey();
    const flag = await servedFlag(reader, { maxReconnectDelayMs: 300 });

    // The other node must know the key before it loses the database.
    await apiClient(writer.url, key).get("feature-flags/bootstrap");
    await expect.poll(async () => (await writer.api.get(`feature-flags/${flag.key}`)).status).toBe(200);

    await postgres.stop();
    await expect.poll(async () => (await writer.api.get("/readyz")).body.database).toBe("unreachable");
    expect((await writer.api.get("/readyz")).status).toBe(200);
    expect((await writer.api.get("/readyz?database")).status).toBe(503);
    expect((await writer.api.post("feature-flags", newFlag("during"))).body.errors).toMatchObject([
      { status: "503", detail: expect.stringContaining("database is unreachable") },
    ]);

    vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 5 * 60_000 });
    onTestFinished(() => void vi.useRealTimers());
    await keyring(reader.runtime).refresh();
    for (const { url } of [reader, writer]) {
      expect((await apiClient(url, key).get("feature-flags/bootstrap")).body.flags).toMatchObject([
        { key: "before" },
        { key: flag.key },
      ]);
      expect((await apiClient(url, key).post("feature-flags/evaluate", {})).body.results.before.reason).toBe(
        "disabled",
      );
    }
    vi.useRealTimers();

    await postgres.start();
    await expect
      .poll(async () => (await writer.api.post("feature-flags", newFlag("after"))).status)
      .toBe(201);
    await flag.expectKillToLand(writer);
    await expect.poll(async () => (await writer.api.get("/readyz?database")).status).toBe(200);
  },
);
