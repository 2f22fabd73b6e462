import { createClient } from "@dimmer/sdk";

/** Connected to a real server, with its default telemetry on. */
export async function create(_specs, { url, sdkKey }) {
  const client = createClient({ url, sdkKey, service: "bench", onInitTimeout: "throw" });
  await client.initialize();
  return {
    contextOf: (user) => ({ user }),
    isEnabled: (key, context) => client.flags.isEnabled(key, context),
  };
}
