import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { startListeners } from "../support/listeners.mjs";
import { startServer } from "../support/server.mjs";
import { interleave, median, printTable, timed } from "../support/statistics.mjs";

async function medianOf(rounds, task) {
  return median((await interleave(rounds, [task]))[0]);
}

async function download(url, headers) {
  const response = await fetch(url, { headers, redirect: "error" });
  assert(response.ok, url);
  await response.arrayBuffer();
}

async function measureSize(size) {
  const server = await startServer(size);
  const figures = {};

  figures["start, ms"] = await medianOf(3, () => server.stop().then(() => timed(server.start)));
  await sleep(10_000);
  figures["idle memory, MB"] = server.residentMegabytes();

  const cookie = await server.signIn();
  for (const page of ["/flags", "/loggers"]) {
    figures[`the ${page} page, ms`] = await medianOf(9, () =>
      timed(() => download(server.url + page, { cookie })),
    );
  }
  figures["a page of 100 flags from the API, ms"] = await medianOf(15, () =>
    timed(() => server.call("GET", "feature-flags")),
  );

  const bootstrap = () =>
    download(`${server.url}/api/v1/feature-flags/bootstrap`, { authorization: `Bearer ${server.sdkKey}` });
  figures["building and sending a new snapshot, ms"] = await medianOf(7, () =>
    server.editRollout().then(() => timed(bootstrap)),
  );

  const sdk = await startListeners("sdk", server, 1);
  figures["one flag's change, request to applied by one SDK, ms"] = await medianOf(
    101,
    async () => (await sdk.delays(() => server.editRollout(), 50))[0],
  );
  const socket = await startListeners("socket", server, 1);
  await socket.delays(() => server.editRollout(), 0);
  figures["one flag's change, bytes"] = Buffer.byteLength(await socket.call("lastFrame"));

  sdk.stop();
  socket.stop();
  await server.close();
  return figures;
}

export default async function measure() {
  const small = await measureSize({ flags: 500, loggers: 1_000 });
  const large = await measureSize({ flags: 5_000, loggers: 10_000 });
  printTable(
    "Ten times the configuration",
    ["", "500 flags, 1,000 loggers", "5,000 flags, 10,000 loggers", "ratio"],
    Object.keys(small).map((name) => [name, small[name], large[name], large[name] / small[name]]),
  );
}
