import { rawRequest, requestsPerSecond } from "../support/load.mjs";
import { startServer } from "../support/server.mjs";
import { interleave, median, printTable } from "../support/statistics.mjs";
import { startWorker } from "../support/worker.mjs";
import { users } from "../support/workload.mjs";

export default async function measure() {
  const server = await startServer({ flags: 500 });
  const authorization = `Bearer ${server.sdkKey}`;
  const bodies = users().map((user, i) =>
    JSON.stringify({ flag_keys: [`flag-${i % 500}`], context: { user } }),
  );
  const [evaluate, bootstrap] = ["evaluate", "bootstrap"].map((name) => `/api/v1/feature-flags/${name}`);
  const answer = await (
    await fetch(server.url + evaluate, { method: "POST", headers: { authorization }, body: bodies[1] })
  ).text();
  const etag = (
    await fetch(server.url + bootstrap, { method: "HEAD", headers: { authorization } })
  ).headers.get("etag");
  const bare = startWorker("bare-server");
  const bareUrl = await bare.call("start", { answer });

  const cases = [
    [
      "evaluate one flag",
      200,
      bodies.map((body) =>
        rawRequest("POST", evaluate, { authorization, "content-type": "application/json" }, body),
      ),
    ],
    ["bootstrap, 304", 304, [rawRequest("GET", bootstrap, { authorization, "if-none-match": etag })]],
  ];
  const rows = [];
  for (const [name, status, requests] of cases) {
    const loads = [bareUrl, server.url].map((url) => () => requestsPerSecond(url, requests, status, 1000));
    await interleave(2, loads);
    const [floor, dimmer] = (await interleave(7, loads)).map(median);
    rows.push([name, floor, dimmer, dimmer / floor]);
  }
  printTable("Requests a second", ["request", "bare node:http", "Dimmer", "ratio"], rows);
  bare.stop();
  await server.close();
}
