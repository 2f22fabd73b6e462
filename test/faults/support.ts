import { randomUUID } from "node:crypto";
import * as currentSdk from "@dimmer/sdk";
import type { ClientOptions, DimmerClient } from "@dimmer/sdk";
import { expect, onTestFinished } from "vitest";
import type { ApiClient } from "../support/api-client";
import { releasedSdk } from "../support/released";

/** What `startTestServer` and `startServerProcess` both give. */
export interface Node {
  url: string;
  api: ApiClient;
  sdkKey(): Promise<string>;
}

export const RELEASES = ["current", "released"] as const;
export type Release = (typeof RELEASES)[number];

const SILENT = { warn() {}, error() {} };

/** Makes a flag that is on for everyone in production, and gives its key. */
export async function newFlag({ api }: Pick<Node, "api">) {
  const key = `flag-${randomUUID().slice(0, 8)}`;
  await api.create("feature-flags", "feature_flag", {
    key,
    flag_type: "boolean",
    environments: { production: { enabled: true, defaultVariantKey: "on" } },
  });
  return key;
}

/** A client of this checkout's SDK or of the released one. It closes after the test. */
export function newSdk(release: Release, options: ClientOptions): DimmerClient {
  const { createClient } = release === "current" ? currentSdk : releasedSdk();
  const client = createClient({ service: release, logger: SILENT, ...options });
  onTestFinished(() => client.close());
  return client;
}

export async function startSdk(release: Release, options: ClientOptions) {
  const client = newSdk(release, options);
  await client.initialize();
  return client;
}

/**
 * A flag that is on, served by the current SDK and by the released one. Call it inside a test.
 *
 * @example
 * const flag = await servedFlag(server);
 * // Cause the fault here.
 * await flag.expectKillToLand();
 */
export async function servedFlag(node: Node, options: ClientOptions = {}) {
  const key = await newFlag(node);
  const sdkKey = options.sdkKey ?? (await node.sdkKey());
  const [current, released] = await Promise.all(
    RELEASES.map((release) => startSdk(release, { url: node.url, sdkKey, ...options })),
  );
  // The default is true, so that an SDK which has lost the flag does not pass for one that has the kill.
  const served = () => ({
    current: current.flags.getBoolean(key, true),
    released: released.flags.getBoolean(key, true),
  });
  const flag = {
    key,
    sdkKey,
    current,
    released,
    served,
    kill: ({ api }: Pick<Node, "api"> = node) =>
      api.act(`feature-flags/${key}`, "kill", { environment: "production" }),
    expectOn: () =>
      expect.poll(() => [current, released].map((sdk) => sdk.flags.isEnabled(key))).toEqual([true, true]),
    expectOff: () => expect.poll(served).toEqual({ current: false, released: false }),
    /** Checks that both SDKs serve the flag, kills it through a node, and waits until neither does. */
    async expectKillToLand(through: Pick<Node, "api"> = node) {
      await flag.expectOn();
      await flag.kill(through);
      await flag.expectOff();
    },
  };
  await flag.expectOn();
  return flag;
}
