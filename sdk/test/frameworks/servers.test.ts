import { once } from "node:events";
import http from "node:http";
import { json } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { onWhen } from "@/lib/features/flags/ofrep/tests/support";
import { useInstalledSdk } from "../support/installed";
import { useServer } from "../support/live";

/** The body comes after the headers, which is when a framework loses a context that was set too early. */
async function checkOut(url: string, user: string, plan: string) {
  const headers = { "content-type": "application/json" };
  const request = http.request(`${url}/checkout?user=${user}&plan=${plan}`, {
    method: "POST",
    headers,
    agent: false,
  });
  request.flushHeaders();
  await sleep(20);
  const [response] = await once(request.end(JSON.stringify({ items: user })), "response");
  return ((await json(response)) as any).newCheckout;
}

describe.each(["express", "fastify"])("the %s example", (name) => {
  const live = useServer();
  const project = useInstalledSdk({ from: `examples/${name}` });

  test("reads a flag and a level for each request's user, follows a kill, and stops cleanly", async () => {
    await live.newFlag(
      { defaultVariantKey: null, ...onWhen("user.plan", "eq", "pro") },
      { key: "new-checkout" },
    );
    const app = project.node(["index.mjs"], {
      DIMMER_URL: live.server.url,
      DIMMER_SDK_KEY: live.sdkKey,
      PORT: "0",
    });
    const [url] = await app.waitFor(/http:\/\/127\.0\.0\.1:\d+/);
    const both = () => Promise.all([checkOut(url, "ann", "pro"), checkOut(url, "bob", "free")]);
    const debugged = () => [...new Set(app.lines().flatMap(({ items }) => items ?? []))];
    expect(await both()).toEqual([true, false]);
    expect(debugged()).toEqual([]);

    await live.server.api.create("boosts", "boost", {
      logger: "shop",
      environment: "production",
      level: "DEBUG",
      conditions: [{ attribute: "user.key", operator: "eq", value: "bob" }],
    });
    await expect.poll(() => both().then(debugged)).toEqual(["bob"]);

    await live.server.api.act("feature-flags/new-checkout", "kill", { environment: "production" });
    await expect.poll(both).toEqual([false, false]);
    expect([await app.stop(), app.printed.stderr, debugged()]).toEqual([0, "", ["bob"]]);
  });
});
