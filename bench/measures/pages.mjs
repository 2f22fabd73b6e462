import { setTimeout as sleep } from "node:timers/promises";
import { ensureChromium, systemChromium } from "../../scripts/chromium.mjs";
import { startServer } from "../support/server.mjs";
import { printTable } from "../support/statistics.mjs";

const FLAGS = 3_000;
const FLAG_PAGE = "/flags/flag-0";
/** kB of JavaScript up to the load event. */
const TARGETS = { "/sign-in": 160, "/": 240, "/flags": 260, [FLAG_PAGE]: 330 };
const QUIET_MS = 3_000;
const PATIENCE_MS = 120_000;

/** Opens a page with an empty cache. `requests` fills with what it asks for, and the bytes of each answer on the wire. */
async function visit(browser, server, path, { cookies, encodings }) {
  const context = await browser.newContext({
    viewport: { width: 1360, height: 860 },
    extraHTTPHeaders: encodings && { "accept-encoding": encodings },
  });
  if (path !== "/sign-in") await context.addCookies(cookies);
  const page = await context.newPage();
  page.setDefaultTimeout(PATIENCE_MS);
  const protocol = await context.newCDPSession(page);
  const requests = new Map();
  let loadedAt;
  protocol.on("Network.requestWillBeSent", ({ requestId, request, type, timestamp }) => {
    if (type !== "EventSource") requests.set(requestId, { url: request.url, at: timestamp });
  });
  protocol.on("Network.loadingFinished", ({ requestId, encodedDataLength }) =>
    Object.assign(requests.get(requestId) ?? {}, { bytes: encodedDataLength }),
  );
  protocol.on("Network.loadingFailed", ({ requestId }) =>
    Object.assign(requests.get(requestId) ?? {}, { bytes: 0 }),
  );
  protocol.on("Page.loadEventFired", ({ timestamp }) => (loadedAt = timestamp));
  await Promise.all([protocol.send("Network.enable"), protocol.send("Page.enable")]);

  /** The requests since the last call, once the page has stopped making any. */
  async function takeRequests() {
    for (let seen = -1; seen < requests.size || [...requests.values()].some((one) => !("bytes" in one));) {
      seen = requests.size;
      await sleep(QUIET_MS);
    }
    const taken = [...requests.values()];
    requests.clear();
    return taken;
  }

  await page.goto(`${server.url}${path}?env=production`);
  if (new URL(page.url()).pathname !== path) throw new Error(`${path} led to ${page.url()}.`);
  if (path !== "/sign-in") await page.getByRole("status", { name: "Connection" }).getByText("Live").waitFor();
  if (path === FLAG_PAGE) await page.getByRole("button", { name: "Pick a context" }).waitFor();
  return { first: await takeRequests(), loadedAt, takeRequests, close: () => context.close() };
}

const kilobytes = (requests) => requests.reduce((sum, { bytes }) => sum + bytes, 0) / 1000;
const isScript = ({ url }) => new URL(url).pathname.endsWith(".js");
const isQuery = ({ url }) => url.includes("/api/dashboard/queries/");

async function measureScripts(open) {
  const rows = [];
  for (const [path, target] of Object.entries(TARGETS)) {
    const figures = [];
    // Chromium asks for Brotli only over HTTPS and from this machine.
    for (const encodings of [undefined, "gzip"]) {
      const { first, loadedAt, close } = await open(path, encodings);
      const scripts = first.filter(isScript);
      figures.push([kilobytes(scripts.filter(({ at }) => at <= loadedAt)), kilobytes(scripts)]);
      await close();
    }
    const [[brotli, whole], [gzip]] = figures;
    rows.push([path, target, brotli, gzip, whole - brotli]);
  }
  printTable(
    "JavaScript on a first visit, kB",
    ["page", "target", "to the load event", "the same with gzip", "afterwards, unasked"],
    rows,
  );
}

async function measureQueries(open, server) {
  const { first, takeRequests, close } = await open(FLAG_PAGE);
  const row = (what, requests) => [what, requests.length, kilobytes(requests)];
  const rows = [row("opening it", first.filter(isQuery))];
  const writes = {
    "another flag is toggled": () => server.toggle("flag-1"),
    "a segment is created": () =>
      server.call("POST", "segments", { data: { type: "segment", attributes: { key: "unrelated" } } }),
    "this flag is toggled": () => server.toggle("flag-0"),
  };
  for (const [what, write] of Object.entries(writes)) {
    await write();
    rows.push(row(what, await takeRequests()));
  }
  await close();
  printTable(
    `What a flag's page reads, among ${FLAGS.toLocaleString("en-US")} flags`,
    ["when", "requests", "kB"],
    rows,
  );
}

export default async function measure() {
  await ensureChromium();
  const { chromium } = await import("@playwright/test");
  const server = await startServer({ flags: FLAGS, loggers: 500 });
  // A kill and a boost each add a part to the pages.
  await server.call("POST", "feature-flags/flag-2/actions/kill", { meta: { environment: "production" } });
  const attributes = { logger: "app", environment: "production", level: "DEBUG" };
  await server.call("POST", "boosts", { data: { type: "boost", attributes } });
  const cookies = (await server.signIn()).split("; ").map((pair) => {
    const [name, ...value] = pair.split("=");
    return { name, value: value.join("="), url: server.url };
  });

  const browser = await chromium.launch({ executablePath: systemChromium() });
  const open = (path, encodings) => visit(browser, server, path, { cookies, encodings });
  await measureScripts(open);
  await measureQueries(open, server);
  await browser.close();
  await server.close();
}
