import { readdirSync } from "node:fs";
import { rm } from "node:fs/promises";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { usePostgres } from "../faults/nodes";
import { temporaryDirectory } from "../support/data-directory";
import { hasPostgres } from "../support/postgres";
import { DIMMER, startProcess, startServerProcess } from "../support/process";
import { startTestServer } from "../support/server";
import { FIXTURES, readFixture, readInstallation, runSteps, servedVariants } from "./installation";

const postgres = usePostgres();
const ENGINES = hasPostgres ? ["embedded", "postgresql"] : ["embedded"];

describe.for(readdirSync(FIXTURES))("release %s", (release) => {
  test.for(ENGINES)(
    "its backup restores whole on %s, and serves everyone what it did",
    async (engine, { onTestFinished }) => {
      const variables = {
        DIMMER_DATA_DIR: await temporaryDirectory(),
        ...(engine === "postgresql" && { DATABASE_URL: await postgres.emptyDatabase() }),
      };
      onTestFinished(() => rm(variables.DIMMER_DATA_DIR, { recursive: true }));
      const restore = startProcess(
        [DIMMER, "restore", join(FIXTURES, release, "backup.jsonl.gz")],
        variables,
      );
      expect([await restore.exited, restore.printed.stderr]).toEqual([0, ""]);

      const server = await startServerProcess(variables, ["--api-only"]);
      onTestFinished(() => server.close());
      expect(await readInstallation(server.api)).toMatchObject(await readFixture(release, "expected.json"));
    },
  );

  test("the requests that made it still work, and mean the same", async ({ onTestFinished }) => {
    const server = await startTestServer();
    onTestFinished(() => server.close());
    await runSteps(server.api, release);
    expect(await servedVariants(server.api)).toEqual((await readFixture(release, "expected.json")).served);
  });
});
