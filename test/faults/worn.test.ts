import { mkdir, readdir, rm, rmdir, stat } from "node:fs/promises";
import { join } from "node:path";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { createLargeFlag, eventsOf, randomIds, toggle } from "@/lib/features/history/tests/support";
import { listAutomaticBackups } from "@/lib/kernel/db/backup-files";
import { emptyDataDirectory } from "../support/data-directory";
import { startServerProcess, type ServerProcess } from "../support/process";
import { RELEASED_DIMMER } from "../support/released";
import { servedFlag } from "./support";

const MB = 2 ** 20;
const TOGGLES = 24;

let variables: { DIMMER_DATA_DIR: string };
let server: ServerProcess;
let released: { history: any[]; request: any; bytes: number };

async function tableBytes() {
  const folder = join(variables.DIMMER_DATA_DIR, "database/base");
  const files = await readdir(folder, { recursive: true });
  const sizes = await Promise.all(
    files.map((file) =>
      stat(join(folder, file)).then(
        ({ size }) => size,
        () => 0,
      ),
    ),
  );
  return sizes.reduce((sum, size) => sum + size, 0);
}

beforeAll(async () => {
  variables = { DIMMER_DATA_DIR: await emptyDataDirectory() };
  const old = await startServerProcess(variables, ["--api-only"], RELEASED_DIMMER);
  try {
    await createLargeFlag(old.api, "large", randomIds(15_000));
    for (let i = 0; i < TOGGLES; i++) await toggle(old.api, "large");
    await old.api.act("feature-flags/large", "kill", { environment: "development", comment: "a drill" });
    await old.api.replace("environments/staging", "environment", { protected: true });
    const { id } = await toggle(old.api, "large");
    const request = (await old.api.get(`change-requests/${id}`)).body.data;
    released = { history: await eventsOf(old.api, "flag/large"), request, bytes: await tableBytes() };
  } finally {
    await old.stop();
  }
}, 240_000);
afterAll(async () => {
  await server?.close();
  await rm(variables.DIMMER_DATA_DIR, { recursive: true, force: true });
});

test(
  "a kill lands on an installation that 0.1.0 wore out, which shrinks though the upgrade is interrupted",
  { timeout: 240_000 },
  async () => {
    server = await startServerProcess(variables, ["--api-only"]);
    await server.process.waitFor(/compacting the history/);
    // It is answered between two steps of the compaction.
    await server.api.get("audit-events?filter[resource_type]=environment");
    await server.stop("SIGKILL");
    expect(server.process.printed.stdout).not.toContain("the history is compacted");

    await server.start();
    await (await servedFlag(server)).expectKillToLand();
    await server.process.waitFor(/the history is compacted/);
    await expect.poll(async () => released.bytes - (await tableBytes())).toBeGreaterThan(TOGGLES * MB * 0.9);
    expect(
      JSON.stringify(await eventsOf(server.api, "flag/large")) === JSON.stringify(released.history),
    ).toBe(true);
    expect((await server.api.get(`change-requests/${released.request.id}`)).body.data).toEqual(
      released.request,
    );
    // The flag, and its first version in the history.
    await expect
      .poll(async () => (await stat((await listAutomaticBackups(server.dataDir))[0]!.path)).size)
      .toBeLessThan(0.8 * MB);
  },
);

test("a kill lands while automatic backups fail, which back off, show, and recover", async () => {
  const failures = async () =>
    Number(/^dimmer_backup_failures (\d+)/m.exec((await server.api.get("/metrics")).body)![1]);
  const draft = join(server.dataDir, "backups/unfinished");
  await expect
    .poll(() =>
      mkdir(draft).then(
        () => true,
        () => false,
      ),
    )
    .toBe(true);
  onTestFinished(() => rm(draft, { recursive: true, force: true }));
  await (await servedFlag(server)).expectKillToLand();

  const logged = () => server.process.lines().filter(({ msg }) => msg === "the automatic backup failed");
  await expect.poll(() => logged().length).toBeGreaterThanOrEqual(2);
  const [first, second] = logged();
  expect([first.retryInSeconds, second.retryInSeconds, first.cause]).toEqual([
    5,
    10,
    expect.stringContaining("EISDIR"),
  ]);
  expect(Date.parse(second.time) - Date.parse(first.time)).toBeGreaterThanOrEqual(4_900);
  expect(await failures()).toBeGreaterThanOrEqual(2);

  await rmdir(draft);
  await server.process.waitFor(/automatic backups work again/);
  expect(await failures()).toBe(0);
});
