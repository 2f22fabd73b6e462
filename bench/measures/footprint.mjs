import { setTimeout as sleep } from "node:timers/promises";
import { startListeners } from "../support/listeners.mjs";
import { startServer } from "../support/server.mjs";
import { printTable, timed } from "../support/statistics.mjs";

const CONNECTIONS = 5_000;

export default async function measure() {
  const server = await startServer({ flags: 1 });
  await server.stop();
  const start = await timed(server.start);
  await sleep(15_000);
  const idle = server.residentMegabytes();

  // The first batch fills the slack in the heap, so the second shows what a connection adds.
  const batches = [];
  const memory = [];
  while (batches.length < 2) {
    batches.push(await startListeners("socket", server, CONNECTIONS));
    await sleep(3_000);
    memory.push(server.residentMegabytes());
  }
  for (const batch of batches) batch.stop();
  printTable(
    "Footprint",
    ["start, ms", "idle memory, MB", "each open stream, kB"],
    [[start, idle, ((memory[1] - memory[0]) * 1024) / CONNECTIONS]],
  );
  await server.close();
}
