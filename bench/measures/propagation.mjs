import { startListeners } from "../support/listeners.mjs";
import { startServer } from "../support/server.mjs";
import { interleave, median, percentile, printTable } from "../support/statistics.mjs";
import { startWorker } from "../support/worker.mjs";

const FLEET = 1_000;
/** A thousand copies of the whole workload would measure one process's memory. A patch's cost does not depend on it. */
const FLAGS = 20;

const CHANGES = {
  "a toggle": (server) => server.toggle("flag-0"),
  "a new percentage": (server) => server.editRollout(),
};

export default async function measure() {
  const [forSdks, forSockets] = await Promise.all([1, 2].map(() => startServer({ flags: FLAGS })));
  const bare = startWorker("bare-server");
  const url = await bare.call("start", {});
  const bareSockets = await startListeners("socket", { url }, FLEET);
  const sockets = await startListeners("socket", forSockets, FLEET);
  const sdks = await startListeners("sdk", forSdks, FLEET);

  const rows = [];
  for (const [name, change] of Object.entries(CHANGES)) {
    await sockets.delays(() => change(forSockets), 0);
    const frame = await sockets.call("lastFrame");
    await bare.call("setFrame", frame);
    const pushes = [
      () => bareSockets.delays(() => fetch(`${url}/broadcast`, { method: "POST", body: "{}" }), 200),
      () => sockets.delays(() => change(forSockets), 200),
      () => sdks.delays(() => change(forSdks), 1500),
    ];
    await interleave(3, pushes);
    const [floor, received, applied] = (await interleave(13, pushes)).map((rounds) =>
      median(rounds.map((delays) => percentile(delays, 0.99))),
    );
    rows.push([name, Buffer.byteLength(frame), floor, received, received / floor, applied, applied / floor]);
  }
  printTable(
    "One change to 1,000 listeners, p99",
    ["change", "bytes", "bare, ms", "received, ms", "× bare", "applied, ms", "× bare"],
    rows,
  );

  for (const worker of [sdks, sockets, bareSockets, bare]) worker.stop();
  await Promise.all([forSdks.close(), forSockets.close()]);
}
