import assert from "node:assert/strict";
import { startServer } from "../support/server.mjs";
import { interleave, median, printTable } from "../support/statistics.mjs";
import { startWorker } from "../support/worker.mjs";

export default async function measure() {
  const server = await startServer({ flags: 0 });
  await server.call("PUT", "loggers/app", {
    data: { type: "logger", attributes: { name: "app", level: "WARN" } },
  });
  const workers = [startWorker("pino"), startWorker("pino")];
  assert.equal(await workers[0].call("prepare", null), "info");
  assert.equal(await workers[1].call("prepare", { url: server.url, sdkKey: server.sdkKey }), "warn");
  const [bare, adapted] = (
    await interleave(
      21,
      workers.map((worker) => () => worker.call("measure")),
    )
  ).map(median);
  printTable(
    "A disabled pino call",
    ["bare, ns", "with the adapter, ns", "ratio"],
    [[bare, adapted, adapted / bare]],
  );
  for (const worker of workers) worker.stop();
  await server.close();
}
