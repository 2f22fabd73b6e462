import assert from "node:assert/strict";
import { startServer } from "../support/server.mjs";
import { interleave, median, printTable } from "../support/statistics.mjs";
import { startWorker } from "../support/worker.mjs";

export default async function measure() {
  const server = await startServer({ flags: 0 });
  await server.call("PUT", "loggers/app", {
    data: { type: "logger", attributes: { name: "app", level: "WARN" } },
  });
  // A call takes about a nanosecond, so where a process happens to place its code shows: each round starts a new one.
  const inNewProcess = (connection, level) => async () => {
    const worker = startWorker("pino");
    assert.equal(await worker.call("prepare", connection), level);
    const [times] = await interleave(5, [() => worker.call("measure")]);
    worker.stop();
    return Math.min(...times);
  };
  const sides = [
    inNewProcess(null, "info"),
    inNewProcess({ url: server.url, sdkKey: server.sdkKey }, "warn"),
  ];
  const [bare, adapted] = (await interleave(11, sides)).map(median);
  printTable(
    "A disabled pino call",
    ["bare, ns", "with the adapter, ns", "ratio"],
    [[bare, adapted, adapted / bare]],
  );
  await server.close();
}
