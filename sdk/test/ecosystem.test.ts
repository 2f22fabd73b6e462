import { createClient } from "@dimmer/sdk";
import { createDimmerAdapter } from "@dimmer/sdk/flags";
import { DimmerProvider } from "@dimmer/sdk/openfeature";
import { OpenFeature, ProviderEvents } from "@openfeature/server-sdk";
import { flag as vercelFlag } from "flags/next";
import { afterEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { useServer } from "./support/live";
import { startProxy } from "./support/proxy";
import { constant, flag, onWhen, snapshotOf } from "./support/snapshots";

const live = useServer();
const QUIET = { logger: { warn() {}, error() {} }, telemetry: false, maxReconnectDelayMs: 50 };

const snapshot = snapshotOf([
  onWhen("by-user", "user.key", "u1"),
  onWhen("pro", "user.plan", "pro"),
  flag("split", {
    rules: [{ id: "r", priority: 0, conditions: [], variantWeights: [{ variantKey: "on", weight: 1 }] }],
  }),
  flag("killed", { killSwitch: true }),
  constant("theme", "string", "dark"),
  constant("limit", "numeric", 50),
  constant("retry", "json", { attempts: 3 }),
  constant("hosts", "string_list", ["a"]),
]);

describe("the OpenFeature provider", () => {
  afterEach(async () => {
    OpenFeature.clearHandlers();
    await OpenFeature.clearProviders();
  });

  function recordEvents() {
    const events: string[] = [];
    for (const event of Object.values(ProviderEvents))
      OpenFeature.addHandler(event, (details: any) => {
        if (details?.providerName === "Dimmer")
          events.push([event, ...(details.flagsChanged ?? [])].join(" "));
      });
    return events;
  }

  test("resolves every type, with reasons and errors", async () => {
    await OpenFeature.setProviderAndWait(new DimmerProvider({ snapshot }));
    const client = OpenFeature.getClient();
    const user = { targetingKey: "u1" };
    expect(await client.getBooleanDetails("by-user", false, user)).toMatchObject({
      value: true,
      variant: "on",
      reason: "TARGETING_MATCH",
      flagMetadata: { reason: "matched_rule", ruleId: "r" },
    });
    expect(await client.getBooleanDetails("split", false, user)).toMatchObject({
      value: true,
      reason: "SPLIT",
    });
    expect(await client.getBooleanDetails("killed", true)).toMatchObject({
      value: false,
      reason: "DISABLED",
    });
    expect(await client.getStringDetails("theme", "")).toMatchObject({ value: "dark", reason: "STATIC" });
    expect(await client.getNumberValue("limit", 0)).toBe(50);
    expect(await client.getObjectValue("retry", {})).toEqual({ attempts: 3 });
    expect(await client.getObjectValue("hosts", [])).toEqual(["a"]);
    expect(await client.getNumberDetails("absent", 1)).toMatchObject({
      value: 1,
      errorCode: "FLAG_NOT_FOUND",
    });
    expect(await client.getNumberDetails("theme", 1)).toMatchObject({ value: 1, errorCode: "TYPE_MISMATCH" });
    expect(await client.getObjectDetails("theme", {})).toMatchObject({
      value: {},
      errorCode: "TYPE_MISMATCH",
    });
  });

  test("sees the layers of context of the client that it is given", async () => {
    const dimmer = createClient({ snapshot, contextProvider: () => ({ user: { key: "u1" } }) });
    await OpenFeature.setProviderAndWait(new DimmerProvider(dimmer));
    const client = OpenFeature.getClient();
    expect(await client.getBooleanValue("by-user", false)).toBe(true);
    const read = () => client.getBooleanValue("pro", false, { targetingKey: "t" });
    expect(await dimmer.inContext({ user: { key: "u2", plan: "pro" } }, read)).toBe(true);
  });

  test("announces a change, an outage and the recovery", async () => {
    const key = await live.newFlag();
    const { proxy, dimmer } = await live.behindProxy();
    const events = recordEvents();
    await OpenFeature.setProviderAndWait(new DimmerProvider(dimmer));
    const client = OpenFeature.getClient();
    await live.toggle(key, false);
    await expect.poll(() => events).toEqual(["PROVIDER_READY", `PROVIDER_CONFIGURATION_CHANGED ${key}`]);

    proxy.fault = () => "drop";
    proxy.cut();
    await expect.poll(() => client.providerStatus).toBe("STALE");
    expect(await client.getBooleanValue(key, true)).toBe(false);
    proxy.fault = () => undefined;
    await expect.poll(() => events.slice(2)).toEqual(["PROVIDER_STALE", "PROVIDER_READY"]);

    await OpenFeature.clearProviders();
    await live.toggle(key, true);
    await expect.poll(() => dimmer.flags.isEnabled(key)).toBe(true);
  });

  test("becomes ready by itself after a start without the server, and closes a client of its own", async () => {
    const key = await live.newFlag();
    const proxy = await startProxy(live.server.url);
    proxy.fault = () => "drop";
    const provider = new DimmerProvider({ ...QUIET, url: proxy.url, sdkKey: live.sdkKey, initTimeoutMs: 50 });
    await expect(OpenFeature.setProviderAndWait(provider)).rejects.toThrow(/No snapshot/);
    const client = OpenFeature.getClient();
    expect(await client.getBooleanDetails(key, false)).toMatchObject({
      value: false,
      errorCode: "PROVIDER_NOT_READY",
    });

    proxy.fault = () => undefined;
    await expect.poll(() => client.providerStatus).toBe("READY");
    expect(await client.getBooleanValue(key, false)).toBe(true);
    await OpenFeature.clearProviders();
    await expect(provider.client.refresh()).rejects.toMatchObject({ code: "closed" });
  });

  test("a refused key is fatal", async () => {
    const provider = new DimmerProvider({ ...QUIET, url: live.server.url, sdkKey: "sdk_live_unknown" });
    await expect(OpenFeature.setProviderAndWait(provider)).rejects.toMatchObject({ code: "PROVIDER_FATAL" });
    expect(OpenFeature.getClient().providerStatus).toBe("FATAL");
  });
});

describe("the Flags SDK adapter", () => {
  const request = (cookie = "") => new Request("https://shop.example.com/", { headers: { cookie } }) as any;
  const identify = ({ cookies }: any) => ({ user: { key: cookies.get("user")?.value } });

  function captureWarnings() {
    const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
    onTestFinished(() => warn.mockRestore());
    return warn;
  }

  test("decides for the entities that `identify` gives", async () => {
    const adapter = createDimmerAdapter({ snapshot });
    const byUser = vercelFlag({ key: "by-user", defaultValue: false, identify, adapter: adapter() });
    expect([await byUser(request("user=u1")), await byUser(request("user=u2"))]).toEqual([true, false]);
    expect(await vercelFlag({ key: "retry", adapter: adapter() })(request())).toEqual({ attempts: 3 });
  });

  test("gives the default for a missing flag or another type", async () => {
    const warn = captureWarnings();
    const adapter = createDimmerAdapter(createClient({ snapshot }));
    const read = (key: string, defaultValue?: number) =>
      vercelFlag({ key, defaultValue, adapter: adapter() })(request());
    expect([await read("absent", 1), warn.mock.calls.length]).toEqual([1, 0]);
    expect([await read("theme", 1), warn.mock.calls.length]).toEqual([1, 1]);
    await expect(read("absent")).rejects.toThrow(/no defaultValue/);
  });

  test("connects on the first read, and then follows the server", async () => {
    const key = await live.newFlag();
    const adapter = createDimmerAdapter(QUIET);
    const read = vercelFlag({ key, defaultValue: false, adapter: adapter() });
    vi.stubEnv("DIMMER_URL", live.server.url).stubEnv("DIMMER_SDK_KEY", live.sdkKey);
    onTestFinished(() => adapter.client().close().finally(vi.unstubAllEnvs));
    expect(await read(request())).toBe(true);
    await live.toggle(key, false);
    await expect.poll(() => read(request())).toBe(false);
  });

  test("a refused key gives the default", async () => {
    const warn = captureWarnings();
    const adapter = createDimmerAdapter({ ...QUIET, url: live.server.url, sdkKey: "sdk_live_unknown" });
    onTestFinished(() => adapter.client().close());
    expect(await vercelFlag({ key: "theme", defaultValue: "light", adapter: adapter() })(request())).toBe(
      "light",
    );
    expect(warn.mock.calls[0]?.[1]).toMatchObject({ code: "key_rejected" });
  });
});
