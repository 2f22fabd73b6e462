import { get } from "node:http";
import { createClient } from "@dimmer/sdk";
import { now } from "../support/statistics.mjs";
import { offer } from "../support/worker.mjs";

let expected = 0;
let arrivals = [];
let onAllArrived;
let lastFrame = "";

function arrive() {
  if (arrivals.push(now()) === expected) onAllArrived?.();
}

const CONNECTORS = {
  /** A change has arrived when the SDK has applied it and the flag's listener has read the flag, which compiles it. */
  async sdk({ url, sdkKey }) {
    const client = createClient({
      url,
      sdkKey,
      service: "bench",
      onInitTimeout: "throw",
      initTimeoutMs: 60_000,
    });
    await client.initialize();
    client.flags.onChange(({ key }) => {
      client.flags.isEnabled(key, { user: { key: "user-1" } });
      arrive();
    });
  },
  /** A change has arrived when its bytes have. */
  socket: ({ url, sdkKey }) =>
    new Promise((resolve) =>
      get(
        `${url}/api/v1/stream`,
        { agent: false, headers: { authorization: `Bearer ${sdkKey}` } },
        (response) =>
          response.setEncoding("utf8").on("data", (text) => {
            if (text.endsWith("\n\n")) resolve();
            if (!text.startsWith("event: patch")) return;
            lastFrame = text;
            arrive();
          }),
      ),
    ),
};

offer({
  async connect(kind, server, count) {
    expected += count;
    for (let left = count; left > 0; left -= 50)
      await Promise.all(Array.from({ length: Math.min(50, left) }, () => CONNECTORS[kind](server)));
  },
  /** When each listener got the latest change. */
  async collect() {
    if (arrivals.length < expected) await new Promise((resolve) => (onAllArrived = resolve));
    const collected = arrivals;
    arrivals = [];
    return collected;
  },
  lastFrame: () => lastFrame,
});
