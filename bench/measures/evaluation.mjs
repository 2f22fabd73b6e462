import { startServer } from "../support/server.mjs";
import { figure, interleave, median, printTable } from "../support/statistics.mjs";
import { startWorker } from "../support/worker.mjs";

const ENGINES = {
  dimmer: "@dimmer/sdk",
  flagd: "@openfeature/flagd-core",
  growthbook: "@growthbook/growthbook",
  unleash: "unleash-client",
  launchdarkly: "@launchdarkly/node-server-sdk",
};

export default async function measure() {
  const server = await startServer({ flags: 500 });
  const workers = Object.keys(ENGINES).map(() => startWorker("evaluation"));
  let reachingLast;
  for (const [i, name] of Object.keys(ENGINES).entries()) {
    reachingLast = await workers[i].call("prepare", name, { url: server.url, sdkKey: server.sdkKey });
    await workers[i].call("measure", 1000);
  }
  const times = (
    await interleave(
      9,
      workers.map((worker) => () => worker.call("measure", 400)),
    )
  ).map(median);
  printTable(
    `Local evaluation (${figure(reachingLast * 100)}% of reads reach the last rule)`,
    ["SDK", "ns a read", "× Dimmer's time"],
    Object.values(ENGINES).map((name, i) => [name, times[i], times[i] / times[0]]),
  );
  for (const worker of workers) worker.stop();
  await server.close();
}
