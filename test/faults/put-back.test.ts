import { cp, readFile, rm } from "node:fs/promises";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { scratchFolder } from "@/sdk/test/support/client";
import { hasPostgres, runSql } from "../support/postgres";
import { startTestServer, type TestServer } from "../support/server";
import { readiness, startLinkedNode, startNode, usePostgres } from "./nodes";
import { newFlag, RELEASES, servedFlag, startSdk } from "./support";

const postgres = usePostgres();
const QUICK = { maxReconnectDelayMs: 200, pollIntervalMs: 200 };

const revisionOf = (node: TestServer) => node.runtime.head.current().revision;
const writeTimes = async (node: TestServer, times: number) => {
  for (let write = 0; write < times; write++) await newFlag(node);
};
const flagKeys = (sdk) =>
  sdk
    .getSnapshot()
    .flags.map(({ key }) => key)
    .sort();
const flagKeysOn = (node: TestServer) => [...node.scope.config.current().flag.keys()].sort();

async function snapshotDataDirectory(node: TestServer) {
  const copy = join(await scratchFolder(), "snapshot");
  await cp(node.dataDir, copy, { recursive: true });
  return async () => {
    await rm(node.dataDir, { recursive: true });
    await cp(copy, node.dataDir, { recursive: true });
  };
}

describe("a volume snapshot that is put back", () => {
  test.for(["embedded", "postgresql"])(
    "while the node is stopped (%s): running SDKs and their cache files follow",
    async (engine, { skip }) => {
      skip(engine === "postgresql" && !hasPostgres, "needs PostgreSQL's programs");
      const node = await startTestServer(
        engine === "embedded" ? {} : { DATABASE_URL: await postgres.newDatabase() },
      );
      onTestFinished(() => node.close());
      const streamed = await servedFlag(node, QUICK);
      const { sdkKey, key } = streamed;
      const polled = await servedFlag(node, { ...QUICK, sdkKey, stream: false });
      const sdks = [streamed, polled].flatMap(({ current, released }) => [current, released]);
      await node.stop();
      const putBack = await (engine === "embedded" ? snapshotDataDirectory(node) : postgres.snapshot());
      await node.start();
      await writeTimes(node, 5);
      const folder = await scratchFolder();
      const cached = (release) =>
        startSdk(release, { url: node.url, sdkKey, ...QUICK, cacheFile: join(folder, release) });

      // The second time the SDKs have already left the epoch that the snapshot holds.
      for (const flag of [streamed, polled]) {
        await expect.poll(() => sdks.map(flagKeys)).toEqual(sdks.map(() => flagKeysOn(node)));
        for (const release of RELEASES) {
          const sdk = await cached(release);
          await expect
            .poll(async () => JSON.parse(await readFile(join(folder, release), "utf8")).revision)
            .toBe(revisionOf(node));
          await sdk.close();
        }
        await node.stop();
        await putBack();
        await node.start();
        await flag.expectKillToLand();
        for (const release of RELEASES) {
          const sdk = await cached(release);
          expect([sdk.connectionState, sdk.flags.getBoolean(flag.key, true)]).toEqual(["connected", false]);
          await sdk.close();
        }
      }
      await expect.poll(() => sdks.map((sdk) => sdk.flags.isEnabled(key))).toEqual([true, true, true, true]);
      const states = async () =>
        (await node.api.get("instances")).body.data.map(({ attributes }) => attributes.state);
      await expect.poll(states).toEqual(["current", "current", "current", "current"]);
    },
  );

  test.skipIf(!hasPostgres)("under running nodes: they and their SDKs follow", async () => {
    const url = await postgres.newDatabase();
    const [a, b] = [await startNode(url), await startNode(url)];
    const onA = await servedFlag(a, QUICK);
    const onB = await servedFlag(b, { ...QUICK, sdkKey: onA.sdkKey });
    const putBack = await postgres.snapshot();
    const bothReady = () =>
      expect.poll(() => Promise.all([a, b].map((node) => readiness(node)))).toEqual([200, 200]);
    await bothReady();
    await writeTimes(a, 5);
    await expect.poll(() => flagKeys(onB.released)).toHaveLength(7);

    await putBack();
    await bothReady();
    await onA.expectKillToLand(b);
    await onB.expectKillToLand(a);
    for (const sdk of [onA.current, onA.released, onB.current, onB.released])
      expect(flagKeys(sdk)).toHaveLength(2);
    await expect.poll(async () => (await a.api.get("instances")).body.data).toHaveLength(4);
  });

  test.skipIf(!hasPostgres).each([
    ["has caught up with", 3],
    ["has passed", 5],
  ])("and %s the old revision before a running node sees it", async (_what, writes) => {
    const url = await postgres.newDatabase();
    const [a, b] = [await startLinkedNode(url), await startNode(url)];
    const flag = await servedFlag(a, QUICK);
    const putBack = await postgres.snapshot();
    await expect.poll(() => readiness(a)).toBe(200);
    const before = revisionOf(a);
    await b.stop();
    await writeTimes(a, 3);

    a.link.silence();
    await putBack();
    await b.start();
    await flag.kill(b);
    await writeTimes(b, writes - 1);
    expect([revisionOf(a), revisionOf(b)]).toEqual([before + 3, before + writes]);
    a.link.heal();
    await flag.expectOff();
    await expect
      .poll(() => [flag.current, flag.released].map(flagKeys))
      .toEqual([flagKeysOn(b), flagKeysOn(b)]);
  });

  test("with the node's memory, so that only the SDKs know: their refusals show it", async ({ skip }) => {
    skip(!hasPostgres, "needs PostgreSQL's programs");
    const url = await postgres.newDatabase();
    const node = await startNode(url);
    const [key, sdkKey] = [await newFlag(node), await node.sdkKey()];
    const { timeline } = node.runtime.head.current();
    // The twin has the same past and timeline, and plays the machine before it was put back.
    await node.stop();
    const twinUrl = await postgres.emptyDatabase(`template ${new URL(url).pathname.slice(1)}`);
    await node.start();
    const twin = await startNode(twinUrl);
    for (const each of [url, twinUrl]) await runSql(each, `update installation set timeline = '${timeline}'`);
    await node.runtime.head.sync();
    await writeTimes(twin, 5);
    const options = { url: [twin.url, node.url], sdkKey, ...QUICK, telemetry: false };
    const sdks = await Promise.all(RELEASES.map((release) => startSdk(release, options)));
    await twin.stop();

    await node.api.act(`feature-flags/${key}`, "kill", { environment: "production" });
    await expect.poll(() => sdks.map(({ flags }) => flags.getBoolean(key, true))).toEqual([false, false]);
  });
});
