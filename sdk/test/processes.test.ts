import { once } from "node:events";
import { readFile, writeFile } from "node:fs/promises";
import net from "node:net";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { scratchFolder } from "./support/client";
import { useInstalledSdk } from "./support/installed";
import { useServer } from "./support/live";
import { startProxy, STREAM, type Fault } from "./support/proxy";
import { flag, snapshotOf } from "./support/snapshots";

const live = useServer();
const project = useInstalledSdk();
const variables = (url = live.server.url) => ({ DIMMER_URL: url, DIMMER_SDK_KEY: live.sdkKey });

/** With timeouts this long, a script that waited for any of them would outlast the test. */
const script = (options: object, rest: string) => `
  import { createClient } from "@dimmer/sdk";
  const logger = { warn() {}, error() {} };
  const dimmer = createClient({ logger, requestTimeoutMs: 600_000, ...${JSON.stringify(options)} });
  ${rest}`;
const USE_AND_FINISH = `
  await dimmer.initialize().catch(() => {});
  await dimmer.logging.start();
  dimmer.logging.getLogger("app");
  dimmer.flags.isEnabled("any", { user: { key: "u1" } });
  console.log(dimmer.connectionState);`;

describe("a finished script exits without close()", () => {
  test.each<[string, string, object, (path: string) => Fault | undefined]>([
    ["streaming", "connected", {}, () => undefined],
    ["polling", "falling_back", {}, (path) => (path === STREAM ? "drop" : undefined)],
    [
      "its reports stall",
      "connected",
      { telemetry: { intervalMs: 1 } },
      (path) => (path === STREAM ? undefined : "stall"),
    ],
    ["reconnecting", "disconnected", { initTimeoutMs: 200 }, () => "drop"],
    ["the server stalls", "disconnected", { initTimeoutMs: 200 }, () => "stall"],
    ["its key is rejected", "disconnected", {}, () => ({ status: 401 })],
  ])("while %s", async (_what, state, options, fault) => {
    const proxy = await startProxy(live.server.url);
    proxy.fault = fault;
    const cacheFile = join(await scratchFolder(), "cache.json");
    const result = await project.run(script({ cacheFile, ...options }, USE_AND_FINISH), variables(proxy.url));
    expect(result).toEqual({ code: 0, stdout: `${state}\n`, stderr: "" });
  });

  test("while a connection is never accepted", async () => {
    // A listener that is frozen, and whose backlog is full, leaves each further connection pending.
    const frozen = await project.start(`
      import net from "node:net";
      const server = net.createServer().listen({ host: "127.0.0.1", port: 0, backlog: 1 }, () => {
        console.log("port", server.address().port);
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
      });`);
    const port = Number((await frozen.waitFor(/port (\d+)\n/))[1]);
    const fillers = Array.from({ length: 4 }, () => net.connect(port, "127.0.0.1").on("error", () => {}));
    onTestFinished(() => fillers.forEach((socket) => socket.destroy()));
    await once(fillers[0]!, "connect");
    const url = `http://127.0.0.1:${port}`;
    const exited = { code: 0, stdout: "disconnected\n", stderr: "" };
    expect(await project.run(script({ initTimeoutMs: 200 }, USE_AND_FINISH), variables(url))).toEqual(exited);

    // This one finishes in the middle of a later attempt, with more URLs to go than the test would wait for.
    const urls = Array.from({ length: 1_000 }, (_, i) => `${url}/${i}`);
    const later = `${USE_AND_FINISH} await new Promise((resolve) => setTimeout(resolve, 400));`;
    const options = { url: urls, initTimeoutMs: 200, requestTimeoutMs: 500 };
    expect(await project.run(script(options, later), variables())).toEqual(exited);
  });

  test("while it watches a datadir", async () => {
    const datadir = await scratchFolder();
    await writeFile(join(datadir, "production.json"), JSON.stringify(snapshotOf([])));
    const result = await project.run(
      script({ datadir, environment: "production", autoReload: true }, USE_AND_FINISH),
    );
    expect(result).toEqual({ code: 0, stdout: "connected\n", stderr: "" });
  });
});

test("a script stays alive for each call that it awaits", async () => {
  const key = await live.newFlag();
  const calls = `
    console.log((await dimmer.remote.evaluate("${key}")).value);
    await dimmer.initialize();
    await dimmer.refresh();
    await dimmer.logging.start();
    dimmer.logging.getLogger("late");
    await dimmer.logging.refresh();
    dimmer.register({ user: { key: "u1" } });
    await dimmer.flushContexts();
    await dimmer.close();
    console.log("done");`;
  expect(await project.run(script({}, calls), variables())).toEqual({
    code: 0,
    stdout: "true\ndone\n",
    stderr: "",
  });
});

test("a flag that names another keeps none of its former versions in memory", async () => {
  const snapshot = snapshotOf([flag("a", { dependsOn: "b" }), flag("b")]);
  const changes = `
    function heapAfter(changes) {
      const snapshot = dimmer.getSnapshot();
      for (let i = 0; i < changes; i++) {
        const value = String(i).padEnd(100_000);
        snapshot.flags[0].variants = [{ key: "off", value }];
        dimmer.setSnapshot(snapshot);
        dimmer.flags.isEnabled("a");
      }
      gc();
      return process.memoryUsage().heapUsed;
    }
    const before = heapAfter(10);
    console.log(heapAfter(300) - before);`;
  const { stdout } = await project.run(script({ snapshot }, changes), {}, { flags: ["--expose-gc"] });
  // All 300 would take 30 MB.
  expect(parseInt(stdout)).toBeLessThan(3_000_000);
});

test("a call that fails and is never awaited is no unhandled rejection", async () => {
  const proxy = await startProxy(live.server.url);
  proxy.fault = () => ({ status: 401 });
  const calls = `
    dimmer.register({ user: { key: "u1" } });
    const callEverything = () => [
      dimmer.initialize(), dimmer.refresh(), dimmer.flushContexts(), dimmer.remote.evaluate("any"),
      dimmer.remote.evaluateAll(), dimmer.logging.start(), dimmer.logging.refresh(),
    ];
    callEverything();
    process.once("beforeExit", () => {
      dimmer.close();
      callEverything();
      console.log("alive");
    });`;
  expect(await project.run(script({}, calls), variables(proxy.url))).toEqual({
    code: 0,
    stdout: "alive\n",
    stderr: "",
  });
});

test.each([
  [
    "cluster workers",
    `import cluster from "node:cluster"; const main = cluster.isPrimary, spawn = () => cluster.fork(), leave = () => process.disconnect();`,
  ],
  [
    "worker threads",
    `import { Worker, isMainThread as main } from "node:worker_threads"; const spawn = () => new Worker(new URL(import.meta.url)), leave = () => {};`,
  ],
])("two %s follow a change, and share a cache file", async (_kind, prelude) => {
  const key = await live.newFlag();
  const cacheFile = join(await scratchFolder(), "cache.json");
  const running = await project.start(
    `${prelude}
    import { createClient } from "@dimmer/sdk";
    if (main) [1, 2].forEach(spawn);
    else {
      const dimmer = createClient({ cacheFile: ${JSON.stringify(cacheFile)} });
      const work = setInterval(() => {}, 1000);
      await dimmer.initialize();
      dimmer.flags.onChange("${key}", async () => {
        console.log("now " + dimmer.flags.isEnabled("${key}"));
        await dimmer.close();
        clearInterval(work);
        leave();
      });
      console.log("was " + dimmer.flags.isEnabled("${key}"));
    }`,
    variables(),
  );
  await running.waitFor(/was true\nwas true\n/);
  await live.toggle(key, false);
  expect([await running.exited, running.printed.stderr]).toEqual([0, ""]);
  expect(running.printed.stdout).toContain("now false\nnow false\n");
  expect(JSON.parse(await readFile(cacheFile, "utf8")).version).toBe((await live.bootstrap()).version);
});
