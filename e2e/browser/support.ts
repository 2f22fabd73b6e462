import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { build } from "esbuild";
import { PACKAGE_ROOT } from "@/test/support/data-directory";
import { startProcess, type ServerProcess } from "@/test/support/process";
import { test as base } from "../support/fixtures";

export const PRO_ONLY = {
  rules: [{ variantKey: "on", conditions: [{ attribute: "user.plan", operator: "eq", value: "pro" }] }],
};

let environments = 0;

/** An environment of one test's own, with what a page and its backend need. */
async function newSite({ api, url, sdkKey }: ServerProcess) {
  const environment = `site-${++environments}`;
  await api.create("environments", "environment", { key: environment });
  const key = await api.create("api-keys", "api_key", { name: "page", key_type: "CLIENT", environment });
  const signing = await api.create("signing-secrets", "signing_secret", { environment });
  return {
    source: { url, clientKey: key.attributes.key as string },
    sdkKey: await sdkKey(environment),
    secret: signing.attributes.secret as string,
    /** A client-visible flag, enabled here. It takes the place of an earlier test's. */
    async addFlag(key: string, settings: object = {}, attributes: object = {}) {
      await api.delete(`feature-flags/${key}`);
      const environments = { [environment]: { enabled: true, ...settings } };
      const flag = { key, flag_type: "boolean", client_visible: true, environments, ...attributes };
      await api.create("feature-flags", "feature_flag", flag);
    },
    toggle: (key: string, enabled: boolean) =>
      api.act(`feature-flags/${key}`, "toggle", { environment, enabled }),
  };
}

interface Fixtures {
  site: Awaited<ReturnType<typeof newSite>>;
  /** The address of examples/browser. */
  shop: (variables?: Record<string, string>) => Promise<string>;
  /** Opens probe.tsx, with the built SDK, on an origin other than Dimmer's. */
  probe: undefined;
}

export const test = base.extend<Fixtures>({
  site: async ({ dimmer }, provide) => provide(await newSite(dimmer)),
  async shop({ site }, provide) {
    let running: ReturnType<typeof startProcess> | undefined;
    await provide(async (variables) => {
      running = startProcess(["examples/browser/index.mjs"], {
        PORT: "0",
        DIMMER_URL: site.source.url,
        DIMMER_SDK_KEY: site.sdkKey,
        DIMMER_CLIENT_KEY: site.source.clientKey,
        DIMMER_SIGNING_SECRET: site.secret,
        ...variables,
      });
      return (await running.waitFor(/is at (\S+)\n/))[1]!;
    });
    await running?.stop("SIGKILL");
  },
  async probe({ page }, provide) {
    const { outputFiles } = await build({
      entryPoints: [join(PACKAGE_ROOT, "e2e/browser/probe.tsx")],
      bundle: true,
      write: false,
      jsx: "automatic",
      tsconfigRaw: {},
    });
    const server = createServer((_request, response) =>
      response.setHeader("content-type", "text/html").end("<body>"),
    );
    await once(server.listen(0, "127.0.0.1"), "listening");
    await page.goto(`http://127.0.0.1:${(server.address() as AddressInfo).port}`);
    await page.addScriptTag({ content: outputFiles[0]!.text });
    await provide(undefined);
    server.close().closeAllConnections();
  },
});
