import { readdirSync } from "node:fs";
import { rm } from "node:fs/promises";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { temporaryDirectory } from "../support/data-directory";
import { DIMMER, startProcess, startServerProcess } from "../support/process";
import { startTestServer } from "../support/server";
import { FIXTURES, readFixture, readInstallation, runSteps, servedVariants } from "./installation";

describe.for(readdirSync(FIXTURES))("release %s", (release) => {
  test("its backup restores whole, and serves everyone what it did", async ({ onTestFinished }) => {
    const variables = { DIMMER_DATA_DIR: await temporaryDirectory() };
    onTestFinished(() => rm(variables.DIMMER_DATA_DIR, { recursive: true }));
    const restore = startProcess([DIMMER, "restore", join(FIXTURES, release, "backup.jsonl.gz")], variables);
    expect([await restore.exited, restore.printed.stderr]).toEqual([0, ""]);

    const server = await startServerProcess(variables, ["--api-only"]);
    onTestFinished(() => server.close());
    expect(await readInstallation(server.api)).toMatchObject(await readFixture(release, "expected.json"));
  });

  test("the requests that made it still work, and mean the same", async ({ onTestFinished }) => {
    const server = await startTestServer();
    onTestFinished(() => server.close());
    await runSteps(server.api, release);
    expect(await servedVariants(server.api)).toEqual((await readFixture(release, "expected.json")).served);
  });
});
