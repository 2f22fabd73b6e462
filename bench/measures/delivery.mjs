import { startListeners } from "../support/listeners.mjs";
import { startServer } from "../support/server.mjs";
import { interleave, median, percentile, printTable } from "../support/statistics.mjs";
import { startWorker } from "../support/worker.mjs";

const FLEET = 1_000;
/** A thousand copies of the whole workload would measure one process's memory. A patch's cost does not depend on it. */
const FLAGS = 20;

export default async function measure() {
  const [forSdks, forSockets] = [await startServer({ flags: FLAGS }), await startServer({ flags: FLAGS })];
  const sdks = await startListeners("sdk", forSdks, FLEET);
  const sockets = await startListeners("socket", forSockets, FLEET);
  await sockets.delays(() => forSockets.toggle("flag-0"), 0);

  const bare = startWorker("bare-server");
  const url = await bare.call("start", { frame: await sockets.call("lastFrame") });
  const bareSockets = await startListeners("socket", { url }, FLEET);

  const pushes = [
    () => bareSockets.delays(() => fetch(`${url}/broadcast`, { method: "POST", body: "{}" }), 200),
    () => sockets.delays(() => forSockets.toggle("flag-0"), 200),
    () => sdks.delays(() => forSdks.toggle("flag-0"), 2500),
  ];
  await interleave(3, pushes);
  const p99s = (await interleave(15, pushes)).map((rounds) =>
    median(rounds.map((delays) => percentile(delays, 0.99))),
  );
  const names = [
    "a bare broadcast of the same bytes",
    "Dimmer, received by sockets",
    "Dimmer, applied by SDKs",
  ];
  printTable(
    "One change to 1,000 listeners",
    ["", "p99, ms", "× bare"],
    names.map((name, i) => [name, p99s[i], p99s[i] / p99s[0]]),
  );

  for (const worker of [sdks, sockets, bareSockets, bare]) worker.stop();
  await Promise.all([forSdks.close(), forSockets.close()]);
}
