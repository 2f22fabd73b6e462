import { setTimeout as sleep } from "node:timers/promises";
import { now } from "./statistics.mjs";
import { startWorker } from "./worker.mjs";

/** A process with `count` SDKs or plain sockets on a server's stream. */
export async function startListeners(kind, { url, sdkKey }, count) {
  const worker = startWorker("listeners");
  await worker.call("connect", kind, { url, sdkKey }, count);
  return {
    ...worker,
    /** Milliseconds from sending a request to each listener's having its change. It then lets acknowledgements pass. */
    async delays(request, pauseMs) {
      const start = now();
      await request();
      const arrivals = await worker.call("collect");
      await sleep(pauseMs);
      return arrivals.map((time) => time - start);
    },
  };
}
