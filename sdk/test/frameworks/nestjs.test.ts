import { execFile } from "node:child_process";
import { promisify, stripVTControlCharacters } from "node:util";
import { beforeAll, expect, it } from "vitest";
import { useInstalledSdk } from "../support/installed";
import { useServer } from "../support/live";

const live = useServer();
const project = useInstalledSdk({ from: "examples/nestjs", types: true });

beforeAll(async () => {
  await promisify(execFile)(process.execPath, ["node_modules/typescript/bin/tsc"], {
    cwd: project.folder,
  }).catch(({ stdout }) => expect.fail(stdout));
  const environments = { production: { enabled: true, defaultVariantKey: "on" } };
  await live.server.api.create("feature-flags", "feature_flag", {
    key: "new-checkout",
    flag_type: "boolean",
    environments,
  });
}, 300_000);

it.each(["console", "pino"])(
  "the NestJS example, logging to %s, is boosted class by class",
  async (logger) => {
    const { api, url } = live.server;
    const app = project.node(["dist/main.js"], {
      DIMMER_URL: url,
      DIMMER_SDK_KEY: live.sdkKey,
      PORT: "0",
      LOGGER: logger,
    });
    await app.waitFor(/Listening on .*\n/);
    const address = /Listening on (.*)/.exec(app.printed.stdout)![1];
    const linesWith = (text: string) =>
      stripVTControlCharacters(app.printed.stdout)
        .split("\n")
        .filter((line) => line.includes(text));

    /** Whether the request wrote its debug line. */
    async function writesDebug(account: string) {
      const [debug, info] = [linesWith("Chose the").length, linesWith("Listed the").length];
      const response = await fetch(`${address}/orders`, { headers: { "x-account": account } });
      expect(await response.json()).toEqual({ checkout: "new" });
      await expect.poll(() => linesWith("Listed the")).toHaveLength(info + 1);
      return linesWith("Chose the").length > debug;
    }
    const boost = (name: string, more = {}) =>
      api.create("boosts", "boost", { logger: name, environment: "production", level: "DEBUG", ...more });

    expect(await writesDebug("acme")).toBe(false);
    const conditions = [{ attribute: "account.key", operator: "eq", value: "acme" }];
    const inRequests = await boost("OrdersController", { conditions });
    await expect.poll(() => writesDebug("acme")).toBe(true);
    expect([await writesDebug("other"), linesWith("Counted the")]).toEqual([false, []]);
    expect(linesWith("Chose the")[0]).toMatch(
      logger === "pino" ? /"url":"\/orders".*"context":"OrdersController"/ : /DEBUG \[OrdersController\]/,
    );

    const outside = await boost("StockService");
    await app.waitFor(/Counted the stock/);
    await Promise.all([inRequests, outside].map(({ id }) => api.delete(`boosts/${id}`)));
    await expect.poll(() => writesDebug("acme")).toBe(false);

    await app.stop("SIGTERM");
    expect((await api.get("loggers/orderscontroller")).body.data.attributes).toMatchObject({
      name: "OrdersController",
      effective_levels: { production: ["INFO"] },
    });
    await api.delete("loggers/orderscontroller");
  },
);
