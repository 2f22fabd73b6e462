import { randomBytes } from "node:crypto";
import { mkdir, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { createAccessProof } from "flags";
import { expect, test } from "vitest";
import { VISIBLE } from "@/lib/features/flags/ofrep/tests/support";
import { useInstalledSdk } from "../support/installed";
import { useServer } from "../support/live";
import { startProxy, STREAM } from "../support/proxy";

const live = useServer();
const project = useInstalledSdk({ from: "examples/next" });
const NEXT = "node_modules/next/dist/bin/next";

/** A page that ignores the recipe. */
const CARELESS_PAGE = `
  import { createClient } from "@dimmer/sdk";
  export default async function Page() {
    const dimmer = createClient({ url: "SERVER", sdkKey: "KEY", telemetry: false });
    await dimmer.initialize();
    return String(dimmer.flags.isEnabled("new-checkout"));
  }`;

// One test, because a build is slow.
test(
  "the Next.js example builds without a key, has one client, and a kill reaches all of it",
  { timeout: 600_000 },
  async () => {
    await live.newFlag({}, { key: "new-checkout", ...VISIBLE });
    await mkdir(join(project.folder, "app/careless"));
    const careless = CARELESS_PAGE.replace("SERVER", live.server.url).replace("KEY", live.sdkKey);
    await writeFile(join(project.folder, "app/careless/page.jsx"), careless);

    const build = project.node([NEXT, "build"]);
    const code = await build.exited;
    const output = build.printed.stdout + build.printed.stderr;
    expect(code, output).toBe(0);
    expect(output).not.toMatch(/not supported in the Edge Runtime|Module not found/);
    expect(output).toContain("a static page will keep its value");
    const { routes } = JSON.parse(
      await readFile(join(project.folder, ".next/prerender-manifest.json"), "utf8"),
    );
    expect(Object.keys(routes).filter((route) => !route.startsWith("/_"))).toEqual(["/careless"]);

    const proxy = await startProxy(live.server.url);
    const FLAGS_SECRET = randomBytes(32).toString("base64url");
    const next = project.node([NEXT, "start", "--hostname", "127.0.0.1", "--port", "0"], {
      DIMMER_URL: proxy.url,
      DIMMER_SDK_KEY: live.sdkKey,
      DIMMER_CLIENT_KEY: await live.server.clientKey(),
      FLAGS_SECRET,
    });
    const [url] = await next.waitFor(/http:\/\/127\.0\.0\.1:\d+/);
    const get = (path: string, headers = {}) => fetch(url + path, { headers, redirect: "manual" });
    const paragraphs = async (path: string) =>
      (await (await get(path)).text()).match(/(?<=<p>).*?(?=<\/p>)/g);
    const everywhere = async () => ({
      page: await paragraphs("/"),
      flagsSdk: await paragraphs("/flags-sdk"),
      proxy: (await get("/checkout")).headers.get("location")?.split("=")[1],
      edge: await (await get("/edge")).json(),
    });

    expect(await everywhere()).toEqual({
      page: ["On the server: true", "In the browser: true (on, STATIC)"],
      flagsSdk: ["By the Flags SDK: true"],
      proxy: "new",
      edge: { client: true, flagsSdk: true },
    });

    const authorization = `Bearer ${await createAccessProof(FLAGS_SECRET)}`;
    const explorer = await (await get("/.well-known/vercel/flags", { authorization })).json();
    expect(explorer.definitions["new-checkout"]).toMatchObject({
      description: "Checkout in one click",
      origin: `${proxy.url}/flags/new-checkout`,
      options: expect.arrayContaining([
        { label: "on", value: true },
        { label: "off", value: false },
      ]),
    });

    await live.server.api.act("feature-flags/new-checkout", "kill", { environment: "production" });
    await expect.poll(everywhere, { interval: 250 }).toEqual({
      page: ["On the server: false", "In the browser: false (off, DISABLED)"],
      flagsSdk: ["By the Flags SDK: false"],
      proxy: "classic",
      edge: { client: false, flagsSdk: false },
    });
    expect(new Set(proxy.to(STREAM).map(({ headers }) => headers["x-dimmer-instance"])).size).toBe(1);
    expect(next.printed.stderr).toBe("");
  },
);
