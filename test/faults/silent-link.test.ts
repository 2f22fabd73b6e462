import { once } from "node:events";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { WebSocket } from "ws";
import { scratchFolder } from "@/sdk/test/support/client";
import { follow } from "@/sdk/src/react/follow";
import { FlagStore } from "@/sdk/src/react/store";
import { apiClient } from "../support/api-client";
import { openSdkStream, openStream } from "../support/event-stream";
import { startLink } from "../support/link";
import { hasPostgres } from "../support/postgres";
import { DIMMER, startProcess } from "../support/process";
import { readiness, startLinkedNode, startNode, usePostgres } from "./nodes";
import { newFlag, newSdk, RELEASES, servedFlag, startSdk } from "./support";

const postgres = usePostgres();
const POLLING = { stream: false, pollIntervalMs: 200 };

async function twoNodes() {
  const url = await postgres.newDatabase();
  return { a: await startLinkedNode(url), b: await startNode(url) };
}

const isLive = async ({ url }) => (await fetch(`${url}/healthz`)).headers.get("x-dimmer-live") !== "false";

describe.skipIf(!hasPostgres)("a node whose link to PostgreSQL goes silent", () => {
  test("sends streaming, polling, starting and remote SDKs to the node that has the kill", async () => {
    const { a, b } = await twoNodes();
    const url = [a.url, b.url];
    const streamed = await servedFlag(a, { url });
    const { key, sdkKey } = streamed;
    const polled = await servedFlag(a, { url, sdkKey, ...POLLING });
    // The released SDK's evaluations go where its stream is.
    const remotes = [
      newSdk("current", { url, sdkKey, remoteCacheMs: 0 }),
      await startSdk("released", { url, sdkKey, remoteCacheMs: 0 }),
    ];
    const evaluated = () =>
      Promise.all(remotes.map(async ({ remote }) => (await remote.evaluate(key)).value));
    expect(await evaluated()).toEqual([true, true]);
    const stream = await openSdkStream(a.url, sdkKey);
    const socket = new WebSocket(`${a.url.replace("http", "ws")}/api/ws/v1/events?api_key=${sdkKey}`);
    await once(socket, "open");
    const socketClosed = once(socket, "close");

    a.link.silence();
    await Promise.all([streamed.expectKillToLand(b), polled.expectKillToLand(b)]);
    await expect.poll(evaluated).toEqual([false, false]);
    await stream.ended;
    expect(stream.events.at(-1)?.name).toBe("not_live");
    expect((await socketClosed)[0]).toBe(1013);
    expect([await readiness(a), await readiness(a, "")]).toEqual([503, 200]);

    // The key is newer than the outage in the last of these, so that A cannot know it.
    for (const options of [{ sdkKey }, { sdkKey, ...POLLING }, { sdkKey: await b.sdkKey() }]) {
      const started = await Promise.all(RELEASES.map((release) => startSdk(release, { url, ...options })));
      expect(started.map(({ flags }) => flags.evaluate(key).reason)).toEqual(["kill_switch", "kill_switch"]);
    }
    expect((await apiClient(a.url, await b.sdkKey()).get("feature-flags/bootstrap")).status).toBe(503);

    // A link that comes and goes does not draw them back.
    const states: string[] = [];
    for (const sdk of [streamed.current, streamed.released])
      sdk.onConnectionStateChange((state) => states.push(state));
    a.link.heal();
    await expect.poll(() => readiness(a)).toBe(200);
    a.link.silence();
    await expect.poll(() => isLive(a)).toBe(false);
    expect([states, streamed.served()]).toEqual([[], { current: false, released: false }]);
  });

  test("fails no remote evaluation, and lets a load balancer move the caller", async () => {
    const { a, b } = await twoNodes();
    const [key, sdkKey] = [await newFlag(a), await a.sdkKey()];
    let preferred = a;
    const balancer = await startLink(() => Number(new URL(preferred.url).port));
    const remotesAt = (url: string) => {
      const sdks = RELEASES.map((release) => newSdk(release, { url, sdkKey, remoteCacheMs: 0 }));
      return () => Promise.all(sdks.map(async ({ remote }) => (await remote.evaluate(key)).value));
    };
    const [direct, balanced] = [remotesAt(a.url), remotesAt(balancer.in(a.url))];
    expect(await balanced()).toEqual([true, true]);

    a.link.silence();
    await b.api.act(`feature-flags/${key}`, "kill", { environment: "production" });
    await expect.poll(() => isLive(a)).toBe(false);
    for (let call = 0; call < 3; call++) expect(await direct()).toEqual([true, true]);
    preferred = b as typeof a;
    await expect.poll(balanced).toEqual([false, false]);
  });

  test("never takes back a kill that an SDK has from another node, even before it has noticed", async () => {
    const url = await postgres.newDatabase();
    const a = await startLinkedNode(url);
    const [key, sdkKey] = [await newFlag(a), await a.sdkKey()];
    const b = await startNode(url);
    await b.stop();
    // B's start renews the epoch, so no revision tells the SDKs that A is behind.
    a.link.silence();
    await b.start();
    await b.api.act(`feature-flags/${key}`, "kill", { environment: "production" });
    const sdks = await Promise.all(
      RELEASES.map((release) => startSdk(release, { url: [b.url, a.url], sdkKey, ...POLLING })),
    );
    const changes: unknown[] = [];
    for (const sdk of sdks) sdk.flags.onChange((change) => changes.push(change));
    await b.stop();
    await expect.poll(() => sdks.map((sdk) => sdk.connectionState)).toEqual(["disconnected", "disconnected"]);
    await expect(sdks[0].refresh()).rejects.toMatchObject({ code: "not_live" });
    await expect(sdks[1].refresh()).rejects.toThrow("lost its database");
    expect([changes, sdks.map(({ flags }) => flags.getBoolean(key, true))]).toEqual([[], [false, false]]);
  });

  test("still serves and starts SDKs when it is the only one, and they say that it is not live", async () => {
    const node = await startLinkedNode(await postgres.newDatabase());
    const cacheFile = join(await scratchFolder(), "cache.json");
    const sdkKey = await node.sdkKey();
    await (await startSdk("current", { url: node.url, sdkKey, cacheFile })).close();
    const flag = await servedFlag(node, { sdkKey, maxReconnectDelayMs: 300 });
    const errors: unknown[] = [];
    flag.current.onConnectionStateChange((_state, error: any) => errors.push(error?.code));

    node.link.silence();
    // Each is refused, and those in the queue do not wait their turn for it.
    const kills = Array.from({ length: 20 }, () =>
      node.api.post(`feature-flags/${flag.key}/actions/kill`, { meta: { environment: "production" } }),
    );
    await expect.poll(() => [errors, flag.released.connectionState]).toEqual([["not_live"], "disconnected"]);
    expect(flag.served()).toEqual({ current: true, released: true });

    const options = { url: node.url, sdkKey, maxReconnectDelayMs: 300, remoteCacheMs: 0 };
    const started = await Promise.all([
      startSdk("current", options),
      startSdk("current", { ...options, ...POLLING }),
      // The file is from before the flag was made.
      startSdk("current", { ...options, cacheFile }),
      startSdk("released", options),
      startSdk("released", { ...options, ...POLLING }),
    ]);
    for (const { flags, remote } of started) {
      expect(flags.isEnabled(flag.key)).toBe(true);
      for (let call = 0; call < 3; call++) expect((await remote.evaluate(flag.key)).value).toBe(true);
    }
    const variables = { DIMMER_URL: node.url, DIMMER_SDK_KEY: sdkKey };
    const pull = startProcess([DIMMER, "pull", await scratchFolder()], variables);
    expect([await pull.exited, pull.printed.stderr]).toEqual([
      0,
      expect.stringContaining("lost its database"),
    ]);
    expect([started[0].connectionState, started[0].lastSuccessfulRefresh]).toEqual(["disconnected", null]);
    expect(new Set((await Promise.all(kills)).map(({ status }) => status))).toEqual(new Set([503]));

    node.link.heal();
    await expect.poll(() => readiness(node)).toBe(200);
    await flag.expectKillToLand();
    await expect.poll(() => started.filter(({ flags }) => flags.getBoolean(flag.key, true))).toEqual([]);
  });

  test("ends browsers' streams, and gives its values only to a page that has none", async ({
    onTestFinished,
  }) => {
    const { a, b } = await twoNodes();
    await a.api.create("feature-flags", "feature_flag", {
      key: "banner",
      flag_type: "boolean",
      client_visible: true,
      environments: { production: { enabled: true, defaultVariantKey: "on" } },
    });
    const clientKey = await a.clientKey();
    const evaluate = ({ url }, headers = {}) =>
      apiClient(url, clientKey).request("POST", "/ofrep/v1/evaluate/flags", { context: {} }, headers);
    const first = await evaluate(a);
    const events = first.body.eventStreams[0].endpoint.requestUri;
    const stream = await openStream(a.url + events, {});

    a.link.silence();
    await b.api.act("feature-flags/banner", "kill", { environment: "production" });
    await stream.ended;
    // An EventSource tries again after an end, but not after an error status.
    const again = await openStream(a.url + events, {});
    await again.ended;
    expect(again.response.statusCode).toBe(200);
    const held = { "if-none-match": first.headers.get("etag")! };
    expect((await evaluate(a, held)).status).toBe(503);
    expect((await evaluate(b, held)).body.flags).toMatchObject([{ key: "banner", value: false }]);

    const [rendered, empty] = [new FlagStore({ banner: { value: false } } as any), new FlagStore(undefined)];
    const shown = () =>
      [rendered, empty].map(({ state }) => [state.status, state.flags.get("banner")?.value]);
    for (const store of [rendered, empty])
      onTestFinished(follow({ url: a.url, clientKey }, store, () => ({ onError() {} })));
    await expect.poll(shown).toEqual([
      ["error", false],
      ["error", true],
    ]);
    a.link.heal();
    await expect.poll(shown).toEqual([
      ["ready", false],
      ["ready", false],
    ]);
  });

  test("in the middle of a write does not keep the write lock from a kill", async () => {
    const { a, b } = await twoNodes();
    const flag = await servedFlag(a, { url: [a.url, b.url] });
    a.link.onSend = (text) => void (text.includes('insert into "audit_history"') && a.link.silence());
    const stuck = a.api.post("segments", { data: { type: "segment", attributes: { key: "stuck" } } });
    await expect.poll(() => isLive(a)).toBe(false);
    // The poll's limit is below the 30 seconds after which PostgreSQL would end the transaction by itself.
    const kill = flag.kill(b);
    await flag.expectOff();
    await kill;
    expect((await stuck).status).toBe(503);
    expect((await b.api.get("segments/stuck")).status).toBe(404);
  });
});
