import { mkdir, rm, symlink, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { FEATURES } from "@/lib/features";
import { startServer } from "@/lib/http/server";
import { newDataDirectory, PACKAGE_ROOT, temporaryDirectory } from "@/test/support/data-directory";

test("the SDK is served without a key, and no cache keeps it past an upgrade", async () => {
  const [packageRoot, dataDir] = await Promise.all([temporaryDirectory(), newDataDirectory()]);
  await mkdir(join(packageRoot, "dist/sdk"), { recursive: true });
  for (const path of ["drizzle", "dist/database-thread.js", "dist/job-thread.js"])
    await symlink(join(PACKAGE_ROOT, path), join(packageRoot, path));
  const variables = { PORT: "0", DIMMER_DATA_DIR: dataDir, DIMMER_LOG_LEVEL: "ERROR" };
  const start = () => startServer({ features: FEATURES, variables, packageRoot, dashboard: "off" });
  let server = await start();
  onTestFinished(async () => {
    await server.close();
    for (const folder of [packageRoot, dataDir]) await rm(folder, { recursive: true, force: true });
  });
  const ask = (init?: RequestInit) => fetch(`${server.runtime.settings.url}/sdk/dimmer-sdk.tgz`, init);
  const ship = (content: string) => writeFile(join(packageRoot, "dist/sdk/dimmer-sdk.tgz"), content);

  const missing = await ask();
  expect([missing.status, await missing.text()]).toEqual([404, expect.stringContaining("npm run build")]);
  expect(missing.headers.get("cache-control")).toContain("no-cache");

  await ship("first");
  const first = await ask();
  expect(await first.text()).toBe("first");
  expect(first.headers.get("cache-control")).toContain("no-cache");
  const head = await ask({ method: "HEAD" });
  expect([head.status, head.headers.get("content-length"), await head.text()]).toEqual([200, "5", ""]);
  const headers = { "if-none-match": first.headers.get("etag")! };
  expect((await ask({ headers })).status).toBe(304);

  await server.close();
  await ship("later");
  server = await start();
  expect(await (await ask({ headers })).text()).toBe("later");
});
