import { readFile, stat, writeFile } from "node:fs/promises";
import { Agent } from "node:http";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { savedForms, scratchFolder, testClient } from "./support/client";
import { useServer } from "./support/live";
import { startProxy, STREAM } from "./support/proxy";
import { constant, snapshotOf } from "./support/snapshots";

const live = useServer();

describe("initialize()", () => {
  test("goes on with defaults after its timeout, keeps trying, and announces the flags", async () => {
    const key = await live.newFlag();
    const { dimmer, proxy, logged, changes } = await live.behindProxy({ initTimeoutMs: 50 });
    proxy.fault = () => "drop";
    await dimmer.initialize();
    expect([dimmer.connectionState, dimmer.flags.isEnabled(key)]).toEqual(["disconnected", false]);
    expect(logged.warn.join()).toContain("within 50 ms");
    proxy.fault = () => undefined;
    await expect.poll(() => dimmer.flags.isEnabled(key)).toBe(true);
    expect(changes.map((change) => change.key)).toContain(key);
  });

  test("throws on a timeout if asked to, and can be called again", async () => {
    const { dimmer, proxy } = await live.behindProxy({ initTimeoutMs: 50, onInitTimeout: "throw" });
    proxy.fault = () => "drop";
    await expect(dimmer.initialize()).rejects.toMatchObject({ code: "timeout" });
    proxy.fault = () => undefined;
    await expect.poll(() => dimmer.initialize().then(() => dimmer.environment)).toBe("production");
  });

  test("takes a list of URLs and a key with a line break from the variables, and uses the agent given", async () => {
    const down = await startProxy(live.server.url);
    down.fault = () => "drop";
    vi.stubEnv("DIMMER_URL", `${down.url}, ${live.server.url}/`).stubEnv(
      "DIMMER_SDK_KEY",
      `${live.sdkKey}\r\n`,
    );
    onTestFinished(() => void vi.unstubAllEnvs());
    const agent = new Agent();
    const { dimmer } = testClient({ agent, telemetry: false });
    await dimmer.initialize();
    expect([dimmer.connectionState, down.requests.length]).toEqual(["connected", 1]);
    expect(Object.keys(agent.sockets).join()).toContain(new URL(live.server.url).host);
  });

  test("is ended by close()", async () => {
    const { dimmer, proxy } = await live.behindProxy();
    proxy.fault = () => "stall";
    const waiting = dimmer.initialize();
    await dimmer.close();
    await expect(waiting).rejects.toMatchObject({ code: "closed" });
  });

  test("does not follow a redirect with the key", async () => {
    const elsewhere = await startProxy(live.server.url);
    const { dimmer, proxy } = await live.behindProxy();
    proxy.fault = (path) => ({ status: 308, headers: { location: elsewhere.url + path } });
    await expect(dimmer.refresh()).rejects.toThrow(`redirects to ${elsewhere.url}`);
    expect(elsewhere.requests).toEqual([]);
  });
});

describe("a client that is told to stay away", () => {
  /** Lasts for as long as a client that does retry takes to try five times. */
  async function aWhile() {
    const { dimmer, proxy } = await live.behindProxy();
    proxy.fault = () => "drop";
    void dimmer.initialize();
    await expect.poll(() => proxy.to(STREAM).length).toBeGreaterThan(5);
  }

  test.each([
    ["unknown", async () => "sdk_live_unknown"],
    ["a client key", () => live.server.clientKey()],
  ])("by a key that is %s fails clearly, without a storm", async (_what, makeKey) => {
    const sdkKey = await makeKey();
    const { dimmer, proxy, logged } = await live.behindProxy({
      sdkKey,
      pollIntervalMs: 10,
      telemetry: { intervalMs: 10 },
    });
    await expect(dimmer.initialize()).rejects.toMatchObject({
      code: "key_rejected",
      message: expect.stringContaining("rejected the SDK key"),
    });
    await expect(dimmer.remote.evaluate("any")).rejects.toMatchObject({ code: "key_rejected" });
    await aWhile();
    expect([proxy.requests.length, logged.error.length]).toEqual([2, 1]);
    expect(JSON.stringify(logged)).not.toContain(sdkKey);
  });

  test("by a revocation keeps its snapshot", async () => {
    const key = await live.newFlag();
    const created = await live.server.api.create("api-keys", "api_key", {
      name: "brief",
      key_type: "SDK",
      environment: "production",
    });
    const { dimmer, logged } = await live.behindProxy({ sdkKey: created.attributes.key });
    await dimmer.initialize();
    await live.server.api.act(`api-keys/${created.id}`, "revoke");
    await expect.poll(() => logged.error.join()).toContain("rejected the SDK key");
    expect([dimmer.connectionState, dimmer.flags.isEnabled(key)]).toEqual(["disconnected", true]);
  });

  test("by Retry-After does", async () => {
    const { dimmer, proxy } = await live.behindProxy({ pollIntervalMs: 10 });
    proxy.fault = () => ({ status: 429, headers: { "retry-after": "120" } });
    void dimmer.initialize();
    await aWhile();
    await expect.poll(() => proxy.requests.length).toBe(2);
  });
});

describe("the cache file", () => {
  async function startWithoutServer(options: object) {
    const client = await live.behindProxy({ onInitTimeout: "throw", ...options });
    client.proxy.fault = () => "drop";
    await client.dimmer.initialize();
    return client;
  }

  test("lets a service start while the server is down, with the last change that it saw", async () => {
    const key = await live.newFlag({ enabled: false });
    const cacheFile = join(await scratchFolder(), "new-folder", "cache.json");
    const first = await live.behindProxy({ cacheFile });
    await first.dimmer.initialize();
    await live.toggle(key, true);
    await expect.poll(() => first.dimmer.flags.isEnabled(key)).toBe(true);
    await first.dimmer.close();
    expect((await stat(cacheFile)).mode & 0o777).toBe(0o600);
    expect(await readFile(cacheFile, "utf8")).not.toContain(live.sdkKey);

    const { dimmer, proxy, changes } = await startWithoutServer({ cacheFile });
    expect([dimmer.flags.isEnabled(key), dimmer.connectionState, dimmer.lastSuccessfulRefresh]).toEqual([
      true,
      "disconnected",
      null,
    ]);
    await live.toggle(key, false);
    proxy.fault = () => undefined;
    await expect.poll(() => changes.map((change) => change.key)).toEqual([key]);

    const sdkKey = await live.server.sdkKey("staging");
    await expect(startWithoutServer({ cacheFile, sdkKey, initTimeoutMs: 300 })).rejects.toMatchObject({
      code: "timeout",
    });
  });

  test("outlasts a change of key if the service names its environment", async () => {
    const key = await live.newFlag();
    const cacheFile = join(await scratchFolder(), "cache.json");
    const first = await live.behindProxy({ cacheFile });
    await first.dimmer.initialize().then(first.dimmer.close);

    const rotated = { cacheFile, sdkKey: await live.server.sdkKey() };
    const { dimmer } = await startWithoutServer({ ...rotated, environment: "production" });
    expect(dimmer.flags.isEnabled(key)).toBe(true);
    for (const [environment, warning] of [
      ["staging", 'holds the environment "production", not "staging"'],
      [undefined, "set DIMMER_ENVIRONMENT"],
    ]) {
      const other = await startWithoutServer({
        ...rotated,
        environment,
        onInitTimeout: "continue",
        initTimeoutMs: 50,
      });
      await expect.poll(() => other.logged.warn.join()).toContain(warning);
      expect(other.dimmer.flags.isEnabled(key)).toBe(false);
    }
  });

  test.each(savedForms(JSON.stringify(snapshotOf([constant("greeting", "string", "Grüße")]), null, 2)))(
    "saved as %s reads the same",
    async (_form, bytes) => {
      const cacheFile = join(await scratchFolder(), "cache.json");
      await writeFile(cacheFile, bytes);
      expect((await startWithoutServer({ cacheFile })).dimmer.flags.getString("greeting")).toBe("Grüße");
    },
  );

  test("with a field of the wrong type is replaced, though its version is the server's", async () => {
    const key = await live.newFlag();
    const cacheFile = join(await scratchFolder(), "cache.json");
    await writeFile(
      cacheFile,
      JSON.stringify(await live.bootstrap()).replaceAll('"enabled":true', '"enabled":"true"'),
    );
    const { dimmer, logged } = await live.behindProxy({ cacheFile });
    await dimmer.initialize();
    await expect.poll(() => dimmer.flags.isEnabled(key)).toBe(true);
    expect(logged.warn.join()).toContain("enabled: It must be true or false");
  });

  test("that is damaged is replaced, and one that cannot be written costs a warning", async () => {
    const cacheFile = join(await scratchFolder(), "cache.json");
    await writeFile(cacheFile, '{"flags": [');
    const damaged = await live.behindProxy({ cacheFile });
    const unwritable = await live.behindProxy({ cacheFile: join(cacheFile, "below-a-file.json") });
    for (const { dimmer } of [damaged, unwritable]) await dimmer.initialize().then(dimmer.close);
    expect(damaged.logged.warn).toEqual([expect.stringContaining("cache file is ignored")]);
    expect(JSON.parse(await readFile(cacheFile, "utf8"))).toMatchObject(await live.bootstrap());
    expect(unwritable.logged.warn.join()).toContain("Cannot write the cache file");
  });
});
