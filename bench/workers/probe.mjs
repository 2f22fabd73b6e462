import assert from "node:assert/strict";
import { Agent, request } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { timed } from "../support/statistics.mjs";
import { offer } from "../support/worker.mjs";

const PAUSE_MS = 2;
const agent = new Agent({ keepAlive: true });
const body = JSON.stringify({ flag_keys: ["flag-1"], context: { user: { key: "user-1" } } });

let probing = false;
let longest;

function evaluate({ url, sdkKey }) {
  const options = { method: "POST", agent, headers: { authorization: `Bearer ${sdkKey}` } };
  return new Promise((resolve, reject) =>
    request(`${url}/api/v1/feature-flags/evaluate`, options, (response) =>
      response.resume().on("end", () => resolve(response.statusCode)),
    )
      .on("error", reject)
      .end(body),
  );
}

async function probe(server) {
  let most = 0;
  while (probing) {
    most = Math.max(most, await timed(async () => assert.equal(await evaluate(server), 200)));
    await sleep(PAUSE_MS);
  }
  return most;
}

offer({
  async start(server) {
    await evaluate(server);
    probing = true;
    longest = probe(server);
  },
  /** The longest wait since the start. */
  stop() {
    probing = false;
    return longest;
  },
});
