import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { FEATURES } from "@/lib/features";
import { restoreBackup } from "@/lib/features/operations/backups/restore";
import { openSdkStream } from "@/test/support/event-stream";
import { scratchFolder, testClient } from "./support/client";
import { useServer } from "./support/live";
import { BOOTSTRAP, frame, serving, startProxy, STREAM, type Fault } from "./support/proxy";
import { constant } from "./support/snapshots";

const live = useServer();
const onStream = (fault: Fault) => (path: string) => (path === STREAM ? fault : undefined);

describe("the stream", () => {
  test.each([undefined, "gzip", "br"] as const)("carries each change (compression: %s)", async (fault) => {
    const key = await live.newFlag();
    const { dimmer, proxy, changes, states, logged } = await live.behindProxy({ service: "caisse à café" });
    proxy.fault = () => fault;
    await dimmer.initialize();
    expect([dimmer.flags.isEnabled(key), changes]).toEqual([true, []]);
    await live.server.api.act(`feature-flags/${key}`, "kill", { environment: "production" });
    await expect.poll(() => dimmer.flags.evaluate(key).reason).toBe("kill_switch");
    expect(changes).toEqual([{ key, source: "stream" }]);
    expect(dimmer.getSnapshot()).toEqual(await live.bootstrap());
    expect([states, logged.warn, proxy.requests.length]).toEqual([["connected"], [], 1]);
    expect(decodeURIComponent(proxy.requests[0]!.headers["x-dimmer-service"] as string)).toBe(
      "caisse à café",
    );
    await dimmer.close();
    await expect.poll(proxy.openStreams).toBe(0);
    expect([dimmer.connectionState, dimmer.flags.evaluate(key).reason]).toEqual([
      "disconnected",
      "kill_switch",
    ]);
  });

  test("a segment's change notifies the flags that use it", async () => {
    const members = (value: string) => ({
      key: "beta",
      conditions: [{ attribute: "id", operator: "eq", value }],
    });
    await live.server.api.create("segments", "segment", members("41"));
    const rules = [{ variantKey: "on", conditions: [{ operator: "in_cohort", value: "beta" }] }];
    const key = await live.newFlag({ defaultVariantKey: null, rules });
    const { dimmer, changes } = await live.behindProxy();
    await dimmer.initialize();
    await live.server.api.replace("segments/beta", "segment", members("42"));
    await expect.poll(() => changes).toEqual([{ key, source: "stream" }]);
    expect(dimmer.flags.isEnabled(key, { id: 42 })).toBe(true);
  });

  test("that falls silent is noticed, and the change that it hid arrives", async () => {
    const key = await live.newFlag();
    const { dimmer, proxy } = await live.behindProxy({ heartbeatTimeoutMs: 500 });
    const errors: unknown[] = [];
    dimmer.onConnectionStateChange((_state, error) => errors.push(error?.message));
    await dimmer.initialize();
    proxy.silence();
    await live.toggle(key, false);
    await expect.poll(() => dimmer.flags.isEnabled(key)).toBe(false);
    await expect.poll(() => errors.join()).toContain("nothing came for 500 ms");
  });

  test("takes heartbeats as a refresh, and passes over what it does not know", async () => {
    const { dimmer, proxy } = await live.behindProxy();
    await dimmer.initialize();
    const { version, epoch, revision } = await live.bootstrap();
    const first = dimmer.lastSuccessfulRefresh!.getTime();
    await expect.poll(() => Date.now()).toBeGreaterThan(first);
    proxy.inject(`: comment\n\n${frame("novelty", 1)}${frame("heartbeat", { version, epoch, revision })}`);
    await expect.poll(() => dimmer.lastSuccessfulRefresh!.getTime()).toBeGreaterThan(first);
    expect(proxy.requests).toHaveLength(1);
  });

  test.each([
    [
      "a patch with another base",
      (at: object) =>
        frame("patch", {
          ...at,
          baseVersion: "other",
          put: { flags: [constant("bogus", "numeric", 1)] },
          remove: {},
        }),
    ],
    ["a heartbeat from further on", (at: object) => frame("heartbeat", at)],
    ["a patch without its changes", (at: object) => frame("patch", at)],
    ["a snapshot without its flags", (at: object) => frame("snapshot", { ...at, environment: "production" })],
    ["an event that is not JSON", () => 'event: snapshot\ndata: {"flags": [\n\n'],
  ])("%s leaves the snapshot in place, and the client starts afresh", async (_what, event) => {
    const key = await live.newFlag();
    const { dimmer, proxy, changes, states } = await live.behindProxy();
    await dimmer.initialize();
    const { epoch, revision } = await live.bootstrap();
    proxy.inject(event({ version: "next", epoch, revision: revision + 1 }));
    await expect.poll(() => states).toEqual(["connected", "disconnected", "connected"]);
    expect([dimmer.flags.isEnabled(key), changes]).toEqual([true, []]);
  });
});

describe("polling", () => {
  test.each<[string, Fault]>([
    ["dropped", "drop"],
    ["stalled", "stall"],
    ["buffered", "buffer"],
    ["truncated", "truncate"],
    ["forbidden", { status: 403 }],
    ["a web page", { body: "<html>" }],
  ])("stands in while the stream is %s, and then gives way to it", async (_what, fault) => {
    const key = await live.newFlag();
    const { dimmer, proxy, changes } = await live.behindProxy({ pollIntervalMs: 30, requestTimeoutMs: 400 });
    proxy.fault = onStream(fault);
    await dimmer.initialize();
    expect([dimmer.connectionState, dimmer.flags.isEnabled(key)]).toEqual(["falling_back", true]);
    await live.toggle(key, false);
    await expect.poll(() => changes).toEqual([{ key, source: "poll" }]);
    // A stream that is forbidden is tried again only after a minute or two.
    if (typeof fault === "object" && fault.status === 403) return;
    proxy.fault = () => undefined;
    await expect.poll(() => dimmer.connectionState).toBe("connected");
    await live.toggle(key, true);
    await expect.poll(() => changes[1]).toEqual({ key, source: "stream" });
  });

  test.each([undefined, "gzip"] as const)(
    "gets 304 while nothing changes (a proxy that weakens the ETag: %s)",
    async (fault) => {
      const { dimmer, proxy } = await live.behindProxy({ stream: false, pollIntervalMs: 20 });
      proxy.fault = () => fault;
      await dimmer.initialize();
      await expect
        .poll(() => proxy.requests.slice(0, 3).map(({ status }) => status))
        .toEqual([200, 304, 304]);
      expect(proxy.requests[1]!.headers["if-none-match"]!.startsWith("W/")).toBe(fault === "gzip");
      expect([dimmer.connectionState, proxy.to(STREAM)]).toEqual(["connected", []]);
    },
  );

  test.each<[string, Fault]>([
    ["cut short", "truncate"],
    ["not a snapshot", { body: '{"version":"x","epoch":"x","revision":1e9,"environment":"production"}' }],
    ["not gzip, as it claims", { headers: { "content-encoding": "gzip" }, body: "{}" }],
    ["a 502", { status: 502 }],
  ])("a response that is %s leaves the last good snapshot", async (_what, fault) => {
    const key = await live.newFlag();
    const { dimmer, proxy } = await live.behindProxy({ stream: false });
    await dimmer.initialize();
    await live.toggle(key, false);
    proxy.fault = () => fault;
    await expect(dimmer.refresh()).rejects.toThrow(proxy.url);
    expect(dimmer.flags.isEnabled(key)).toBe(true);
    proxy.fault = () => undefined;
    await dimmer.refresh();
    expect(dimmer.flags.isEnabled(key)).toBe(false);
  });
});

describe("an outage", () => {
  test.each(["drop", "stall"] as const)(
    "(%s) longer than every timeout ends with the change made meanwhile",
    async (fault) => {
      const key = await live.newFlag();
      const timeouts = { requestTimeoutMs: 250, heartbeatTimeoutMs: 300, pollIntervalMs: 100 };
      const { dimmer, proxy } = await live.behindProxy(timeouts);
      await dimmer.initialize();
      proxy.fault = () => fault;
      proxy.cut();
      proxy.requests.length = 0;
      await live.toggle(key, false);
      await expect
        .poll(() => Math.min(proxy.to(STREAM).length, proxy.to(BOOTSTRAP).length))
        .toBeGreaterThan(3);
      expect([dimmer.connectionState, dimmer.flags.isEnabled(key)]).toEqual(["disconnected", true]);
      proxy.fault = () => undefined;
      await expect
        .poll(() => [dimmer.connectionState, dimmer.flags.isEnabled(key)])
        .toEqual(["connected", false]);
    },
  );

  test("of the server itself is logged once, and the client catches up", async () => {
    const key = await live.newFlag();
    const { dimmer, logged } = testClient({ url: live.server.url, sdkKey: live.sdkKey, telemetry: false });
    await dimmer.initialize();
    await live.server.stop();
    await expect.poll(() => logged.warn).toHaveLength(1);
    await live.server.start();
    await live.toggle(key, false);
    await expect.poll(() => dimmer.flags.isEnabled(key)).toBe(false);
    expect(logged.warn.filter((line) => !line.includes("by polling"))).toHaveLength(1);
  });

  test("of one URL moves the client to the next, and the first is preferred again later", async () => {
    const key = await live.newFlag();
    const [first, second] = [await startProxy(live.server.url), await startProxy(live.server.url, "/flags")];
    const { dimmer } = testClient({
      url: [first.url, `${second.url}/`],
      sdkKey: live.sdkKey,
      telemetry: false,
    });
    await dimmer.initialize();
    expect(second.requests).toEqual([]);
    first.fault = () => ({ status: 503 });
    first.cut();
    await live.toggle(key, false);
    await expect.poll(() => [second.openStreams(), dimmer.flags.isEnabled(key)]).toEqual([1, false]);
    first.fault = () => undefined;
    second.cut();
    await expect.poll(first.openStreams).toBe(1);
  });
});

describe("order", () => {
  /** A client that has seen a flag turned off, and the snapshot from before that. */
  async function afterChange() {
    const key = await live.newFlag();
    const older = await live.bootstrap();
    await live.toggle(key, false);
    const client = await live.behindProxy({ pollIntervalMs: 50 });
    await client.dimmer.initialize();
    const moveTo = (snapshot: unknown) => {
      client.proxy.fault = serving(snapshot);
      client.proxy.cut();
    };
    return { ...client, key, older, moveTo, newer: await live.bootstrap() };
  }

  test("a lagging node never takes the client back", async () => {
    const { dimmer, key, older, moveTo, logged, changes } = await afterChange();
    moveTo(older);
    await expect.poll(() => logged.warn.join()).toContain(`revision ${older.revision}, behind`);
    expect([dimmer.flags.isEnabled(key), changes]).toEqual([false, []]);
  });

  test("a running client follows its server back to a backup", async () => {
    const key = await live.newFlag();
    const file = join(await scratchFolder(), "backup.jsonl.gz");
    const headers = { authorization: `Bearer ${live.server.adminKey}` };
    const backup = await fetch(`${live.server.url}/api/v1/backup`, { headers });
    await writeFile(file, Buffer.from(await backup.arrayBuffer()));
    await live.toggle(key, false);
    const { dimmer } = await live.behindProxy();
    await dimmer.initialize();
    expect(dimmer.flags.isEnabled(key)).toBe(false);

    const { settings } = live.server.runtime;
    await live.server.stop();
    await restoreBackup(settings, FEATURES, file, true);
    await live.server.start();
    await expect.poll(() => dimmer.flags.isEnabled(key)).toBe(true);
  });

  test("a restored server is accepted, and after it a node from before the restore is not", async () => {
    const { dimmer, key, older, newer, moveTo, logged } = await afterChange();
    moveTo({ ...older, epoch: "restored", revision: 1 });
    await expect.poll(() => dimmer.flags.isEnabled(key)).toBe(true);
    moveTo(newer);
    await expect.poll(() => logged.warn.join()).toContain("before a restore");
    expect(dimmer.flags.isEnabled(key)).toBe(true);
    // Unless it goes on taking writes, as a primary that returns does.
    moveTo({ ...newer, revision: newer.revision + 1 });
    await expect.poll(() => dimmer.flags.isEnabled(key)).toBe(false);
  });
});

test("a switch is pushed without the flag's rules, and the client keeps them", async () => {
  const conditions = [{ attribute: "user.key", operator: "in", value: ["u1", "u2"] }];
  const key = await live.newFlag({ enabled: false, rules: [{ variantKey: "off", conditions }] });
  const { dimmer } = await live.behindProxy();
  await dimmer.initialize();
  const stream = await openSdkStream(live.server.url, live.sdkKey);
  onTestFinished(() => void stream.close());
  await live.toggle(key, true);
  await expect
    .poll(() => stream.named("patch"))
    .toMatchObject([{ put: { flags: [{ key, rules: "unchanged" }] } }]);
  await expect.poll(() => dimmer.flags.evaluate(key, { user: { key: "u1" } }).reason).toBe("matched_rule");
  expect(dimmer.getSnapshot()).toEqual(await live.bootstrap());
});
