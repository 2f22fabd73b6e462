import assert from "node:assert/strict";
import { createClient } from "@dimmer/sdk";
import { pinoAdapter } from "@dimmer/sdk/pino";
import pino from "pino";
import { now } from "../support/statistics.mjs";
import { offer } from "../support/worker.mjs";

const CALLS = 50_000_000;
let written = 0;
const root = pino({ level: "info" }, { write: () => written++ });
// Several, as in a service: with a single one V8 removes the whole loop.
let loggers;

function callAll() {
  for (let i = 0; i < CALLS; i++) loggers[i & 3].debug("not written %d", i);
}

offer({
  async prepare(server) {
    const client = server && createClient({ ...server, service: "bench", onInitTimeout: "throw" });
    client?.logging.registerAdapter(pinoAdapter(root, { name: "app" }));
    loggers = ["a", "b", "c", "d"].map((name) => root.child({ name }));
    await client?.initialize();
    await client?.logging.start();
    return loggers[0].level;
  },
  measure() {
    const start = now();
    callAll();
    assert.equal(written, 0);
    return ((now() - start) * 1e6) / CALLS;
  },
});
