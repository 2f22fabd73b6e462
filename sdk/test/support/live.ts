import type { ClientOptions, Snapshot } from "@dimmer/sdk";
import { afterAll, beforeAll } from "vitest";
import { apiClient } from "@/test/support/api-client";
import { startTestServer, type TestServer } from "@/test/support/server";
import { testClient } from "./client";
import { startProxy } from "./proxy";

/** One real server for a file's tests. Each test makes flags of its own. */
export function useServer() {
  let flags = 0;
  const live = {
    server: undefined as unknown as TestServer,
    sdkKey: "",

    /** A boolean flag that is on for everyone while it is enabled. */
    async newFlag(production: object = {}, attributes: object = {}) {
      const key = `flag-${++flags}`;
      const environments = { production: { enabled: true, defaultVariantKey: "on", ...production } };
      await live.server.api.create("feature-flags", "feature_flag", {
        key,
        flag_type: "boolean",
        environments,
        ...attributes,
      });
      return key;
    },
    /** A flag that gives everyone `value`. */
    newConstant: (key: string, flag_type: string, value: unknown) =>
      live.server.api.create("feature-flags", "feature_flag", {
        key,
        flag_type,
        variants: [{ key: "only", value }],
        default_variant_key: "only",
        environments: { production: { enabled: true } },
      }),
    toggle: (key: string, enabled: boolean) =>
      live.server.api.act(`feature-flags/${key}`, "toggle", { environment: "production", enabled }),
    bootstrap: async (): Promise<Snapshot> =>
      (await apiClient(live.server.url, live.sdkKey).get("feature-flags/bootstrap")).body,

    /** A client, not yet initialised, that reaches the server through a proxy. */
    async behindProxy(options: ClientOptions = {}) {
      const proxy = await startProxy(live.server.url);
      return { proxy, ...testClient({ url: proxy.url, sdkKey: live.sdkKey, telemetry: false, ...options }) };
    },
  };
  beforeAll(async () => {
    live.server = await startTestServer();
    live.sdkKey = await live.server.sdkKey();
  });
  afterAll(() => live.server?.close());
  return live;
}
