import { setTimeout as sleep } from "node:timers/promises";
import { startListeners } from "../support/listeners.mjs";
import { startServer } from "../support/server.mjs";
import { printRow, printTable, timed } from "../support/statistics.mjs";
import { startWorker } from "../support/worker.mjs";
import { importFile, listedFlag, manyIds } from "../support/workload.mjs";

/** What a job sets off, such as patches and a backup, counts too. */
const AFTERMATH_MS = 3_000;
const KILL_PAUSE_MS = 100;

/** Kills and releases a flag until `job` ends, and gives the slowest of those writes. */
async function slowestKill(server, job) {
  let running = true;
  const end = () => (running = false);
  job.then(end, end);
  const act = (name) =>
    timed(() => server.call("POST", `feature-flags/emergency/actions/${name}?environment=staging`));
  let slowest = 0;
  while (running) {
    slowest = Math.max(slowest, await act("kill"), await act("release"));
    await sleep(KILL_PAUSE_MS);
  }
  return slowest;
}

export default async function measure() {
  const server = await startServer({ flags: 500 });
  const emergency = { key: "emergency", flag_type: "boolean" };
  await server.call("POST", "feature-flags", { data: { type: "feature_flag", attributes: emergency } });
  await server.call("POST", "import", { dimmer: 1, flags: [listedFlag(["first"])] });
  const listener = await startListeners("socket", server, 1);
  const probe = startWorker("probe");
  const [file, ids] = [importFile(5_000), manyIds()];
  for (const flag of file.flags) flag.key = `imported-${flag.key}`;
  const jobs = {
    nothing: () => sleep(1_000),
    "a YAML export of 500 flags": () => server.download("export?format=yaml"),
    "saving 100,000 ids": () => server.replaceFlag(listedFlag(ids)),
    "removing one of them": () => server.replaceFlag(listedFlag(ids.slice(1))),
    "a preview of 5,000 flags": () => server.call("POST", "import/preview", file),
    "an import of 5,000 flags": () => server.call("POST", "import", file),
    "a JSON export of all that": () => server.download("export"),
    "a backup": () => server.download("backup"),
  };

  printTable(
    "Heavy jobs",
    ["during", "the job, ms", "longest wait of an SDK request, ms", "slowest kill or release, ms"],
    [],
  );
  for (const [name, job] of Object.entries(jobs)) {
    await probe.call("start", { url: server.url, sdkKey: server.sdkKey });
    const duration = timed(job);
    const kill = await slowestKill(server, duration);
    await sleep(AFTERMATH_MS);
    printRow([name, await duration, await probe.call("stop"), kill]);
  }
  probe.stop();
  listener.stop();
  await server.close();
}
