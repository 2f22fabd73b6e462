import { readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { ROOT } from "../../scripts/run.mjs";
import { startListeners } from "../support/listeners.mjs";
import { startServer } from "../support/server.mjs";
import { printTable, timed } from "../support/statistics.mjs";

const CONNECTIONS = 5_000;

function dashboardPages() {
  const files = readdirSync(join(ROOT, "app/(dashboard)"), { recursive: true }).filter((file) =>
    file.endsWith("page.tsx"),
  );
  const paths = files.map((file) => `/${dirname(file)}`.replace("/.", "/"));
  return [...paths.filter((path) => !path.includes("[")), "/flags/flag-0"].sort();
}

/** The scripts that a page's HTML loads in a current browser, gzipped. */
async function scriptKilobytes(url, path, cookie) {
  const html = await (await fetch(url + path, { headers: { cookie }, redirect: "error" })).text();
  const tags = [...html.matchAll(/<script [^>]*src="([^"]+)"[^>]*>/g)].filter(
    ([tag]) => !tag.includes("noModule"),
  );
  let bytes = 0;
  for (const source of new Set(tags.map(([, source]) => source)))
    bytes += gzipSync(await (await fetch(url + source)).arrayBuffer()).length;
  return bytes / 1000;
}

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

  const cookie = await server.signIn();
  const rows = [];
  for (const path of dashboardPages()) rows.push([path, await scriptKilobytes(server.url, path, cookie)]);
  printTable("JavaScript", ["page", "kB, gzipped"], rows);
  await server.close();
}
