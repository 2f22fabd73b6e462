import { describe, expect, test } from "vitest";
import { VISIBLE } from "@/lib/features/flags/ofrep/tests/support";
import { useInstalledSdk } from "../support/installed";
import { useServer } from "../support/live";

const live = useServer();
const kill = (key: string) =>
  live.server.api.act(`feature-flags/${key}`, "kill", { environment: "production" });
const variables = () => ({ DIMMER_URL: live.server.url, DIMMER_SDK_KEY: live.sdkKey });

describe.each([
  { peers: "React 18, flags 3 and OpenFeature 1.13", react: 18, libraries: [] },
  {
    peers: "the newest peers",
    react: 19,
    libraries: ["react", "react-dom", "flags", "@openfeature/server-sdk"],
  },
])("with $peers", ({ react, libraries }) => {
  const project = useInstalledSdk({ from: "test/packages/oldest-peers", libraries });

  test("the hooks hydrate, and tell the variant and the reason through a kill", async () => {
    const FLAG = await live.newFlag({}, VISIBLE);
    const page = project.node(["react.mjs"], {
      ...variables(),
      FLAG,
      DIMMER_CLIENT_KEY: await live.server.clientKey(),
    });
    await page.waitFor(/"on":true/);
    await kill(FLAG);
    await page.waitFor(/"on":false.*\n/);
    const defaults = {
      missing: { value: 7, variantKey: null, reason: "DEFAULT" },
      mistyped: { value: "text", variantKey: null, reason: "DEFAULT" },
    };
    expect(page.lines()).toEqual([
      { major: react, html: "STATIC" },
      { on: true, details: { value: true, variantKey: "on", reason: "STATIC" }, ...defaults },
      { on: false, details: { value: false, variantKey: "off", reason: "DISABLED" }, ...defaults },
    ]);
    expect(page.printed.stderr).toBe("");
  });

  test("the Flags SDK reads a flag, and its explorer gets the variants and a link", async () => {
    const key = await live.newFlag();
    const script = `
      import { dimmerAdapter } from "@dimmer/sdk/flags";
      import { mergeProviderData } from "flags";
      import { flag, getProviderData } from "flags/next";
      const one = flag({ key: "${key}", defaultValue: false, adapter: dimmerAdapter() });
      const { definitions } = await mergeProviderData([getProviderData({ one }), dimmerAdapter.getProviderData()]);
      const value = await one({ headers: {}, cookies: {} });
      console.log(JSON.stringify({ value, link: one.origin, ...definitions["${key}"] }));`;
    const { stdout, stderr } = await project.run(script, variables());
    expect(stderr).toBe("");
    expect(JSON.parse(stdout)).toMatchObject({
      value: true,
      link: `${live.server.url}/flags/${key}`,
      declaredInCode: true,
      options: expect.arrayContaining([{ label: "on", value: true }]),
    });
  });

  test("the OpenFeature provider follows a kill", async () => {
    const key = await live.newFlag();
    const service = await project.start(
      `import { DimmerProvider } from "@dimmer/sdk/openfeature";
      import { OpenFeature, ProviderEvents } from "@openfeature/server-sdk";
      await OpenFeature.setProviderAndWait(new DimmerProvider());
      const print = async () => console.log(JSON.stringify(await OpenFeature.getClient().getBooleanDetails("${key}", false)));
      OpenFeature.addHandler(ProviderEvents.ConfigurationChanged, print);
      await print();
      process.stdin.resume();`,
      variables(),
    );
    await service.waitFor(/STATIC/);
    await kill(key);
    await expect.poll(service.lines).toMatchObject([
      { value: true, variant: "on" },
      { value: false, reason: "DISABLED", flagMetadata: { reason: "kill_switch" } },
    ]);
  });
});
