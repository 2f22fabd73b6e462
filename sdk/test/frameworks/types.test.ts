import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { expect, test } from "vitest";
import { useInstalledSdk } from "../support/installed";

const project = useInstalledSdk({
  from: "examples/fastify",
  types: true,
  libraries: ["typescript", "@types/node"],
});

const SOURCE = `
  import { createClient, signContext, type Context, type DimmerClient } from "@dimmer/sdk";
  import { createClient as createEdgeClient } from "@dimmer/sdk/edge";
  import { dimmerAdapter, type DimmerAdapter } from "@dimmer/sdk/flags";
  import { createManagementClient } from "@dimmer/sdk/management";
  import { pinoAdapter } from "@dimmer/sdk/pino";
  import { createTestClient } from "@dimmer/sdk/testing";
  import Fastify from "fastify";

  interface Shopper { user: { key: string; plan?: "free" | "pro" } }
  declare const shopper: Shopper;
  declare const context: Context;
  class Visit { country = "DE" }

  const dimmer = createClient({ globalContext: shopper, contextProvider: () => shopper });
  const fastify = Fastify({ logger: true });
  const adapter = pinoAdapter(fastify.log);
  dimmer.logging.registerAdapter(adapter);
  adapter.adopt(fastify.log.child({}));
  // @ts-expect-error: not pino
  pinoAdapter(console);

  for (const one of [shopper, context, new Visit(), { plan: "pro" }]) dimmer.flags.isEnabled("f", one);
  dimmer.flags.getString("f", "", shopper);
  dimmer.flags.getJson("f", {}, shopper);
  dimmer.flags.booleanFlag("f", false).get(shopper);
  dimmer.flags.evaluateAll(shopper);
  dimmer.withContext(shopper).remote.evaluate("f", shopper);
  dimmer.inContext(shopper, () => dimmer.logging.shouldLog("app", "DEBUG", shopper));
  dimmer.register(shopper);
  dimmer.register([shopper]);
  dimmer.browserFlags({ context: shopper });
  signContext(shopper);
  createEdgeClient().flags.isEnabled("f", shopper);
  createTestClient().setFlagFor("f", shopper, true);
  createManagementClient().flags.evaluate("production", { context: shopper });

  // Fakes that were written for 0.1.0.
  declare const olderClient: Omit<DimmerClient, "clockSkewMs" | "instanceId" | "browserFlagDetails">;
  const fakeClient: DimmerClient = olderClient;
  const fakeAdapter: DimmerAdapter = Object.assign(() => null as never, { client: () => fakeClient });
  dimmer.browserFlagDetails();
  createTestClient().browserFlagDetails();
  dimmerAdapter.getProviderData();

  // @ts-expect-error: an id is no context
  dimmer.flags.isEnabled("f", "u1");
  // @ts-expect-error: nor is a list
  dimmer.flags.isEnabled("f", [shopper]);
  // @ts-expect-error: nor a promise
  dimmer.flags.isEnabled("f", Promise.resolve(shopper));`;

test("fastify.log and a context typed by an interface compile", async () => {
  await writeFile(join(project.folder, "use.ts"), SOURCE);
  const options = "--noEmit --strict --skipLibCheck --module node16 --types node --lib es2022".split(" ");
  const tsc = project.node(["node_modules/typescript/bin/tsc", ...options, "use.ts"]);
  expect([await tsc.exited, tsc.printed.stdout]).toEqual([0, ""]);
});
