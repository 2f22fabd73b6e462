import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { useInstalledSdk } from "./support/installed";
import { useServer } from "./support/live";
import { startProxy } from "./support/proxy";

const live = useServer();
const project = useInstalledSdk();

/** A serverless function: each line on its standard input is an invocation. */
async function startFunction(options: object) {
  const key = await live.newFlag();
  const proxy = await startProxy(live.server.url);
  const all = {
    url: proxy.url,
    sdkKey: live.sdkKey,
    maxStalenessMs: 500,
    maxReconnectDelayMs: 50,
    ...options,
  };
  const running = await project.start(`
    import { createClient } from "@dimmer/sdk";
    const dimmer = createClient(${JSON.stringify(all)});
    process.stdin.on("data", async () => {
      const before = dimmer.connectionState;
      await dimmer.initialize();
      console.log(JSON.stringify({ before, on: dimmer.flags.isEnabled("${key}") }));
    });`);

  async function invoke() {
    const count = running.lines().length;
    running.child.stdin.write("\n");
    running.child.kill("SIGCONT");
    await expect.poll(() => running.lines().length).toBe(count + 1);
    return running.lines().at(-1);
  }

  /** Its stream dies without a sound, as behind a NAT that has forgotten it, and the flag is killed. */
  async function freezeAndKill() {
    await expect.poll(invoke).toEqual({ before: "connected", on: true });
    running.child.kill("SIGSTOP");
    proxy.silence();
    await Promise.all([
      sleep(700),
      live.server.api.act(`feature-flags/${key}`, "kill", { environment: "production" }),
    ]);
  }
  return { key, proxy, invoke, freezeAndKill };
}

test.each([{ stream: true }, { stream: false }])(
  "after a freeze the client claims no connection, and the first read is fresh: %j",
  async (options) => {
    const { invoke, freezeAndKill } = await startFunction(options);
    await freezeAndKill();
    expect(await invoke()).toEqual({ before: "disconnected", on: false });
    await expect.poll(invoke).toEqual({ before: "connected", on: false });
  },
);

test("after a freeze the dead stream is replaced long before its heartbeat is missed", async () => {
  const { key, invoke, freezeAndKill } = await startFunction({ heartbeatTimeoutMs: 3_600_000 });
  await freezeAndKill();
  await invoke();
  await live.server.api.act(`feature-flags/${key}`, "release", { environment: "production" });
  await expect.poll(invoke).toEqual({ before: "connected", on: true });
});

test("if the server is away after a freeze, the last snapshot is served and the client says disconnected", async () => {
  const { proxy, invoke, freezeAndKill } = await startFunction({});
  await freezeAndKill();
  proxy.fault = () => "drop";
  expect([await invoke(), await invoke()]).toEqual(Array(2).fill({ before: "disconnected", on: true }));
});
