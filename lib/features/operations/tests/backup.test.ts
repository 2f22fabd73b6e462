import { cp, readdir, readFile, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { listAutomaticBackups } from "@/lib/kernel/db/backup-files";
import { apiClient } from "@/test/support/api-client";
import { temporaryDirectory } from "@/test/support/data-directory";
import { openSdkStream } from "@/test/support/event-stream";
import { hasPostgres, startPostgres } from "@/test/support/postgres";
import {
  ADMIN_KEY,
  DIMMER,
  startProcess,
  startServerProcess,
  type ServerProcess,
} from "@/test/support/process";
import { readBackup, verifyBackup } from "../backups/read";

let scratch: string;
let server: ServerProcess;
let sdkKey: string;
let file: string;

async function dimmer(args: string[], variables: Record<string, string>) {
  const run = startProcess([DIMMER, ...args], { PORT: "0", ...variables });
  return { code: await run.exited, ...run.printed };
}

async function contentOf({ url, api }: ServerProcess) {
  const { epoch, revision, ...snapshot } = (await apiClient(url, sdkKey).get("feature-flags/bootstrap")).body;
  const [flags, users, history] = await Promise.all(
    ["feature-flags", "users", "audit-events?page[size]=1000"].map(
      async (path) => (await api.get(path)).body.data,
    ),
  );
  const changes = history.filter(({ attributes }) => attributes.action !== "backup.restored");
  return { snapshot: JSON.stringify(snapshot), flags, users, changes };
}

beforeAll(async () => {
  scratch = await temporaryDirectory();
  file = join(scratch, "backup.jsonl.gz");
  server = await startServerProcess({}, ["--api-only"]);
  sdkKey = await server.sdkKey();
  await server.api.create("feature-flags", "feature_flag", {
    key: "awkward",
    description: "quotes \" ' \\ \n\u2028 and 🎚",
    flag_type: "json",
    variants: [{ key: "v", value: { z: 1e21, a: [null, "\\u0000"] } }],
    default_variant_key: "v",
  });
  expect(await dimmer(["backup", file], { DIMMER_URL: server.url, DIMMER_API_KEY: ADMIN_KEY })).toMatchObject(
    { code: 0 },
  );
});
afterAll(async () => {
  await server.close();
  await rm(scratch, { recursive: true });
});

describe("a backup", () => {
  test("that the server refuses says why, and leaves no file", async () => {
    const variables = { DIMMER_URL: server.url, DIMMER_API_KEY: sdkKey };
    const { errors } = (await apiClient(server.url, sdkKey).get("backup")).body;
    expect(await dimmer(["backup", join(scratch, "refused.gz")], variables)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining(errors[0].detail),
    });
    expect((await readdir(scratch)).filter((name) => name.startsWith("refused"))).toEqual([]);
  });

  test.skipIf(!hasPostgres)(
    "moves an installation to PostgreSQL, and takes a running node back in a new epoch",
    async ({ onTestFinished }) => {
      const postgres = await startPostgres();
      onTestFinished(() => postgres.close());
      const variables = { DATABASE_URL: await postgres.emptyDatabase() };
      expect(await dimmer(["restore", file], variables)).toMatchObject({ code: 0 });
      const moved = await startServerProcess(variables, ["--api-only"]);
      onTestFinished(() => moved.close());
      expect(await contentOf(moved)).toEqual(await contentOf(server));
      const { takenAt, revision } = await verifyBackup(file);
      expect((await moved.api.get("audit-events")).body.data[0].attributes).toMatchObject({
        actor: "dimmer restore",
        changes: ["Backup restored"],
        after: { takenAt, revision },
      });

      await moved.api.create("feature-flags", "feature_flag", { key: "later", flag_type: "boolean" });
      const stream = await openSdkStream(moved.url, sdkKey);
      expect(await dimmer(["restore", file], variables)).toMatchObject({
        code: 1,
        stderr: expect.stringContaining("--force"),
      });
      expect(await dimmer(["restore", file, "--force"], variables)).toMatchObject({ code: 0 });
      await expect.poll(() => stream.named("snapshot").map(({ flags }) => flags.length)).toEqual([2, 1]);
      expect(new Set(stream.named("snapshot").map(({ epoch }) => epoch)).size).toBe(2);
    },
  );

  test("is not restored under a running embedded server", async () => {
    expect(await dimmer(["restore", file], { DIMMER_DATA_DIR: server.dataDir })).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("Another Dimmer"),
    });
  });

  test.for([
    ["gunzipped", (text: string) => text],
    ["gzipped twice", (text: string) => gzipSync(gzipSync(text))],
    ["saved on Windows", (text: string) => `\ufeff${text.replaceAll("\n", "\r\n")}\r\n`],
    ["written by PowerShell", (text: string) => Buffer.from(`\ufeff${text}`, "utf16le")],
  ] as const)("that was %s reads the same", async ([, save]) => {
    const saved = join(scratch, "saved");
    await writeFile(saved, save(gunzipSync(await readFile(file)).toString()));
    const entriesOf = async (path: string) => {
      const entries: unknown[] = [];
      for await (const entry of readBackup(path)) entries.push(entry);
      return entries;
    };
    expect(await entriesOf(saved)).toEqual(await entriesOf(file));
  });

  test.for([
    ["empty", () => "", "is empty"],
    ["gunzipped and cut short", (bytes: Buffer) => gunzipSync(bytes).subarray(0, -9), "damaged or cut short"],
    ["two backups in one file", (bytes: Buffer) => Buffer.concat([bytes, bytes]), "goes on after the end"],
    ["cut short", (bytes: Buffer) => bytes.subarray(0, -9), "damaged or cut short"],
    [
      "missing a row",
      (bytes: Buffer) => gzipSync(gunzipSync(bytes).toString().replace(/\n.*/, "")),
      "damaged or cut short",
    ],
    ["another kind of file", () => Buffer.from('{"flags": []}'), "not a Dimmer backup"],
    [
      "from a newer release",
      (bytes: Buffer) => gzipSync(gunzipSync(bytes).toString().replace('"version":1', '"version":2')),
      "newer Dimmer",
    ],
  ] as const)("that is %s is refused", async ([, spoil, why]) => {
    const spoilt = join(scratch, "spoilt");
    await writeFile(spoilt, spoil(await readFile(file)));
    await expect(verifyBackup(spoilt)).rejects.toThrow(why);
  });
});

describe("the embedded database", () => {
  const newest = async () => (await listAutomaticBackups(server.dataDir))[0]!;
  const start = () => dimmer(["serve", "--api-only"], { DIMMER_DATA_DIR: server.dataDir });

  test("is backed up by itself after each change; damage stops the start with the command that repairs it", async () => {
    const database = join(server.dataDir, "database");
    await server.stop();
    await cp(database, join(scratch, "older"), { recursive: true });
    await server.start();
    for (const key of ["one", "two"]) {
      const { body } = await server.api.post("segments", {
        data: { type: "segment", attributes: { key } },
      });
      await expect.poll(async () => (await newest()).revision).toBe(body.meta.revision);
    }
    const content = await contentOf(server);
    await server.stop("SIGKILL");
    const stopped = {
      code: 1,
      stderr: expect.stringContaining(`dimmer restore "${(await newest()).path}"`),
    };

    await writeFile(join(database, "global/pg_control"), "garbage");
    expect(await start()).toMatchObject(stopped);
    await rm(join(database, "PG_VERSION"));
    const remains = await readdir(database);
    expect(await start()).toMatchObject(stopped);
    expect(await readdir(database)).toEqual(remains);

    // What a power cut can leave: a database that opens, without its latest writes.
    await rm(database, { recursive: true });
    await cp(join(scratch, "older"), database, { recursive: true });
    expect(await start()).toMatchObject(stopped);

    expect(
      await dimmer(["restore", (await newest()).path], { DIMMER_DATA_DIR: server.dataDir }),
    ).toMatchObject({ code: 0 });
    expect(await readdir(server.dataDir)).toContainEqual(expect.stringMatching(/^database\.replaced-/));
    await server.start();
    expect(await contentOf(server)).toEqual(content);
  });
});
