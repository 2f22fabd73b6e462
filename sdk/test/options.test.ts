import { createClient } from "@dimmer/sdk";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { testClient } from "./support/client";
import { snapshotOf } from "./support/snapshots";

// Creating a client opens nothing, and none of these is initialised.
const SERVER = { url: "https://dimmer.example.com", sdkKey: "sdk_live_secret" };

beforeEach(() => {
  for (const name of ["URL", "SDK_KEY", "SERVICE", "DATADIR", "ENVIRONMENT"])
    vi.stubEnv(`DIMMER_${name}`, "");
});
afterEach(() => void vi.unstubAllEnvs());

test.each([
  [{}, "DIMMER_SDK_KEY"],
  [{ sdkKey: SERVER.sdkKey }, "DIMMER_URL"],
  [{ ...SERVER, url: "dimmer.example.com:3000" }, "must be an address"],
  [{ ...SERVER, url: SERVER.sdkKey }, "must be an address"],
  [{ ...SERVER, sdkKey: "sdk_live_secret…" }, "character that no key has"],
  [{ ...SERVER, pollIntervalMs: 0 }, "pollIntervalMs"],
  [{ ...SERVER, initTimeoutMs: NaN }, "initTimeoutMs"],
  [{ ...SERVER, onNoDefault: "throw" }, '"warn", "error", "ignore"'],
  [{ ...SERVER, telemetry: "off" }, "telemetry"],
  [{ ...SERVER, telemetry: { contexts: "shape" } }, "telemetry.contexts"],
  [{ ...SERVER, privateAttributes: "email" }, "privateAttributes"],
  [{ datadir: "flags" }, "DIMMER_ENVIRONMENT"],
  [{ datadir: "flags", environment: "../production" }, "not a path"],
  [{ snapshot: { errors: [] } }, "bootstrap response"],
  [{ snapshot: null }, "not an object"],
])("%j is refused, with its cause and without the key", (options, cause) => {
  expect(() => createClient(options as any)).toThrow(cause);
  expect(() => createClient(options as any)).not.toThrow(SERVER.sdkKey);
});

test("a client that was never initialised gives defaults, says why, and closes", async () => {
  const { dimmer, logged } = testClient({ ...SERVER, telemetry: false });
  expect([dimmer.flags.getInt("limit", 3), dimmer.flags.getInt("limit")]).toEqual([3, undefined]);
  expect(logged.warn).toEqual([expect.stringContaining("await initialize()")]);
  expect(dimmer).toMatchObject({
    connectionState: "initializing",
    lastSuccessfulRefresh: null,
    version: null,
  });
  expect(() => dimmer.setSnapshot(snapshotOf([]))).toThrow("{ snapshot }");
  await dimmer.close();
  await expect(dimmer.initialize()).rejects.toMatchObject({ code: "closed" });
});

test("a client with a snapshot is ready at once, whatever its logger does", async () => {
  const fail = () => {
    throw new Error("disk full");
  };
  const { dimmer } = testClient({ snapshot: snapshotOf([]), logger: { warn: fail, error: fail } });
  expect(dimmer).toMatchObject({ connectionState: "connected", environment: "production", version: "v1" });
  expect(dimmer.flags.getInt("absent")).toBeUndefined();
  await dimmer.initialize();
  await expect(dimmer.remote.evaluate("absent")).rejects.toThrow("needs a server");
});
