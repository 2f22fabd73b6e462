import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { newSigningSecret, ofrepClient, onWhen, VISIBLE } from "@/lib/features/flags/ofrep/tests/support";
import { useInstalledSdk } from "./support/installed";
import { useServer } from "./support/live";
import { BOOTSTRAP, startProxy } from "./support/proxy";
import { startWorker } from "./support/workerd";

const live = useServer();
const project = useInstalledSdk({ from: "test/packages/workerd" });
const HOUR_MS = 3_600_000;

async function newWorker(options: object = {}, runtime?: Parameters<typeof startWorker>[2]) {
  const proxy = await startProxy(live.server.url);
  const all = { url: proxy.url, sdkKey: live.sdkKey, service: "edge", maxStalenessMs: 0, ...options };
  return { proxy, key: await live.newFlag(), ...(await startWorker(project.folder, all, runtime)) };
}

const kill = (key: string) =>
  live.server.api.act(`feature-flags/${key}`, "kill", { environment: "production" });

test.each([
  { date: "2023-06-01", flags: [] },
  { date: "2025-09-01", flags: ["nodejs_compat"] },
])("a module-level client on workerd sees a kill in the next request: %j", async (runtime) => {
  const { get, key, proxy } = await newWorker({}, runtime);
  expect(await get(`read/${key}`)).toMatchObject({ on: true, warnings: [] });
  await get(`read/${key}`);
  await kill(key);
  expect(await get(`read/${key}`)).toMatchObject({ on: false, warnings: [] });
  expect(proxy.to(BOOTSTRAP).map(({ status }) => status)).toEqual([200, 304, 200]);
});

test("a node that has lost its database gives way to a live one, and will do when it is alone", async () => {
  const key = await live.newFlag();
  const body = JSON.stringify(await live.bootstrap());
  const cutOff = await startProxy(live.server.url);
  cutOff.fault = () => ({ headers: { "x-dimmer-live": "false" }, body });
  await kill(key);
  const withOther = await newWorker({ url: [cutOff.url, live.server.url] });
  expect(await withOther.get(`read/${key}`)).toMatchObject({ on: false, state: "connected" });
  const alone = await newWorker({ url: cutOff.url });
  expect(await alone.get(`read/${key}`)).toMatchObject({ on: true, state: "disconnected" });
});

test("within the bound, requests ask the server nothing", async () => {
  const { get, key, proxy } = await newWorker({ maxStalenessMs: HOUR_MS });
  for (let round = 0; round < 3; round++) {
    expect(await get(`read/${key}`)).toEqual({ on: true, state: "connected", warnings: [] });
  }
  expect(proxy.requests).toHaveLength(1);
});

test("the first read after a freeze is fresh", async () => {
  const { get, key, child } = await newWorker({ maxStalenessMs: 300 });
  await get(`read/${key}`);
  child.kill("SIGSTOP");
  await Promise.all([kill(key), sleep(350)]);
  const first = get(`read/${key}`);
  child.kill("SIGCONT");
  expect(await first).toMatchObject({ on: false });
});

test("a program that initialises once is not told it is connected, is warned, and still gets the kill", async () => {
  const { get, key } = await newWorker();
  await get(`read/${key}`);
  await Promise.all([kill(key), sleep(1_100)]);
  expect(await get(`peek/${key}`)).toEqual({
    on: true,
    state: "disconnected",
    warnings: [expect.stringContaining("await initialize() in every request")],
  });
  await expect.poll(() => get(`peek/${key}`)).toMatchObject({ on: false });
});

test("a request that ends before its fetch holds up no other", async () => {
  const { get, key, proxy } = await newWorker();
  await get(`read/${key}`);
  proxy.fault = () => "stall";
  await get("abandon");
  proxy.fault = () => undefined;
  await kill(key);
  const answers = await Promise.all(Array.from({ length: 10 }, () => get(`read/${key}`)));
  expect(answers.map(({ on }) => on)).toEqual(Array(10).fill(false));
});

test("while the server is away the last snapshot is served, it is said once, and the client comes back", async () => {
  const { get, key, proxy } = await newWorker({
    requestTimeoutMs: 5_000,
    maxReconnectDelayMs: 50,
    telemetry: false,
  });
  await get(`read/${key}`);
  proxy.fault = () => "stall";
  await kill(key);
  const away = {
    on: true,
    state: "disconnected",
    warnings: [expect.stringContaining("nothing came for 5000 ms")],
  };
  expect(await get(`read/${key}`)).toEqual(away);
  proxy.fault = () => undefined;
  await expect.poll(() => get(`read/${key}`)).toEqual({ ...away, on: false, state: "connected" });
});

test("a server that asks to be left alone is not asked by each request", async () => {
  const { get, key, proxy } = await newWorker({ telemetry: false });
  proxy.fault = () => ({ status: 503, headers: { "retry-after": "60" } });
  for (let round = 0; round < 3; round++)
    expect(await get(`read/${key}`)).toMatchObject({ on: false, state: "disconnected" });
  expect(proxy.requests).toHaveLength(1);
});

test("a second server stands in for the first", async () => {
  const first = await startProxy(live.server.url);
  first.fault = () => "drop";
  const { get, key } = await newWorker({ url: [first.url, live.server.url] });
  expect(await get(`read/${key}`)).toMatchObject({ on: true, warnings: [] });
});

test("a rejected key fails initialize()", async () => {
  const { get, key } = await newWorker({ sdkKey: "sdk_live_unknown" });
  expect(await get(`read/${key}`)).toMatchObject({ code: "key_rejected" });
});

test("reads and contexts are reported, so that the flag does not look unused", async () => {
  const { get, key, proxy } = await newWorker();
  await get(`read/${key}`);
  await get(`read/${key}`);
  expect(proxy.to("/api/v1/instances/report")).toMatchObject([
    { status: 202, body: { service: "edge", counts: [{ flag: key, variant: "on", count: 1 }] } },
  ]);
  expect(proxy.to("/api/v1/contexts/bulk")).toMatchObject([
    { body: { contexts: [{ user: { key: "ü1" } }] } },
  ]);
});

test("remote evaluation, signing, levels and the management client work with web APIs alone", async () => {
  const { get, key } = await newWorker();
  expect(await get(`remote/${key}`)).toBe("default");
  expect(await get("whoAmI")).toMatchObject({ type: "SDK" });

  const forPros = await live.newFlag(
    { defaultVariantKey: null, ...onWhen("user.plan", "eq", "pro") },
    VISIBLE,
  );
  const signedContext = await get(`sign/${await newSigningSecret(live.server)}`);
  const browser = ofrepClient(live.server.url, await live.server.clientKey());
  expect(await browser.value(forPros, { signedContext })).toBe(true);

  expect(await get("log/edge.app")).toBe(false);
  await live.server.api.create("loggers", "logger", { key: "edge", level: "DEBUG" });
  expect(await get("log/edge.app")).toBe(true);
});

test("a boost ends on time, though the request that started logging is long over", async () => {
  const { get } = await newWorker({ maxStalenessMs: HOUR_MS });
  const boost = { logger: "boosted", environment: "production", level: "DEBUG", duration_seconds: 3 };
  await live.server.api.create("boosts", "boost", boost);
  expect(await get("log/boosted")).toBe(true);
  await expect.poll(() => get("log/boosted"), { interval: 200 }).toBe(false);
});

test("inContext works where the runtime can follow a request, and says so where it cannot", async () => {
  expect(await (await newWorker({}, { flags: ["nodejs_compat"] })).get("inContext")).toBe("pro");
  expect(await (await newWorker()).get("inContext")).toMatchObject({
    message: expect.stringContaining("use withContext"),
  });
});

test("/edge is the same client on any runtime", async () => {
  const key = await live.newFlag();
  const script = `
    import { createClient } from "@dimmer/sdk/edge";
    const dimmer = createClient();
    dimmer.onUpdate(({ source }) => console.log(source));
    await dimmer.initialize();
    console.log(dimmer.flags.isEnabled("${key}"));`;
  const variables = { DIMMER_URL: live.server.url, DIMMER_SDK_KEY: live.sdkKey };
  expect(await project.run(script, variables)).toEqual({ code: 0, stdout: "poll\ntrue\n", stderr: "" });
});
