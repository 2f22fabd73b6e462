import { expect, test } from "vitest";
import { releasedSdk } from "../support/released";
import { startTestServer } from "../support/server";

test("the released SDK follows this server", async ({ onTestFinished }) => {
  const server = await startTestServer();
  onTestFinished(() => server.close());
  await server.api.create("feature-flags", "feature_flag", {
    key: "checkout",
    flag_type: "boolean",
    environments: { production: { enabled: true, defaultVariantKey: "on" } },
  });
  const client = releasedSdk().createClient({
    url: server.url,
    sdkKey: await server.sdkKey(),
    service: "old",
  });
  onTestFinished(() => client.close());
  await client.initialize();
  expect(client.flags.isEnabled("checkout")).toBe(true);

  await server.api.act("feature-flags/checkout", "kill", { environment: "production" });
  await expect.poll(() => client.flags.isEnabled("checkout")).toBe(false);
});
