import assert from "node:assert/strict";
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { gunzipSync } from "node:zlib";
import { startServer } from "../support/server.mjs";
import { interleave, median, printRow, printTable, timed } from "../support/statistics.mjs";
import { startWorker } from "../support/worker.mjs";
import { listedFlag, manyIds } from "../support/workload.mjs";

const DAYS = Number(process.env.SOAK_DAYS ?? 30);
const SERVICES = 50;
const FLAGS = 500;
const EDITS_A_DAY = 200;
const DEPLOYS_A_DAY = 5;
const JUMPS_A_DAY = 8;
const PEOPLE_PER_JUMP = 10;
const JUMP_MS = (24 * 3_600_000) / JUMPS_A_DAY;
const DAYS_PER_ROW = 3;
const MEGABYTE = 1024 * 1024;

function megabytesIn(folder) {
  const sizes = readdirSync(folder, { recursive: true }).map(
    (name) => statSync(join(folder, name), { throwIfNoEntry: false })?.size ?? 0,
  );
  return sizes.reduce((sum, size) => sum + size, 0) / MEGABYTE;
}

/** Mostly toggles and rollouts. Of every 200, eight toggle the flag with 100,000 ids and one takes an id off its list. */
function editor(server) {
  const ids = manyIds();
  let count = 0;
  return () => {
    count += 1;
    if (count % EDITS_A_DAY === 0) return server.replaceFlag(listedFlag(ids.slice(count / EDITS_A_DAY)));
    if (count % 25 === 1) return server.toggle("listed");
    return count % 3 === 0 ? server.editRollout() : server.toggle(`flag-${2 + (count % (FLAGS - 2))}`);
  };
}

async function sample(server) {
  let backup;
  const backupMs = await timed(async () => (backup = await server.download("backup")));
  const lines = gunzipSync(backup).toString().split("\n");
  const history = lines.filter((line) => line.startsWith('{"table":"audit_history"')).join("\n");
  const [toggles] = await interleave(10, [() => timed(() => server.toggle("flag-2"))]);
  return [
    megabytesIn(join(server.dataDir, "database")),
    megabytesIn(join(server.dataDir, "backups")),
    Buffer.byteLength(history) / MEGABYTE,
    server.residentMegabytes(),
    backupMs,
    median(toggles),
  ];
}

async function expectKillToLand(server, fleet) {
  const serving = () => fleet.call("serving", "flag-1", { user: { key: "user-37" } });
  assert.equal(await serving(), SERVICES);
  await server.call("POST", "feature-flags/flag-1/actions/kill", { meta: { environment: "production" } });
  for (let waited = 0; (await serving()) > 0; waited += 50) {
    assert(waited < 10_000, "A kill did not reach every service.");
    await sleep(50);
  }
}

export default async function measure() {
  const server = await startServer({ flags: FLAGS, fastClock: true });
  await server.call("POST", "import", { dimmer: 1, flags: [listedFlag(manyIds())] });
  const fleet = startWorker("fleet");
  await fleet.call("start", { url: server.url, sdkKey: server.sdkKey }, SERVICES, FLAGS);
  const edit = editor(server);

  printTable(
    `${DAYS} days of ${SERVICES} services and ${EDITS_A_DAY} edits a day`,
    [
      "day",
      "database, MB",
      "automatic backups, MB",
      "history, MB",
      "memory, MB",
      "a backup, ms",
      "a toggle, ms",
    ],
    [],
  );
  for (let day = 1; day <= DAYS; day++) {
    for (let deploy = 0; deploy < DEPLOYS_A_DAY; deploy++)
      await fleet.call("deploy", (day * DEPLOYS_A_DAY + deploy) % SERVICES);
    for (let jump = 0; jump < JUMPS_A_DAY; jump++) {
      await fleet.call("serve", PEOPLE_PER_JUMP);
      for (let left = EDITS_A_DAY / JUMPS_A_DAY; left > 0; left--) await edit();
      await server.jump(JUMP_MS);
    }
    if (day === 1 || day % DAYS_PER_ROW === 0) printRow([day, ...(await sample(server))]);
  }
  await expectKillToLand(server, fleet);
  fleet.stop();
  await server.close();
}
