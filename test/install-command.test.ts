import { once } from "node:events";
import { mkdir, readFile, writeFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { openTerminal } from "@/test/support/terminal";
import { installCommand } from "@/components/connect/commands";

test("an install outlives an upgrade of the server, and the same command then upgrades the SDK", async () => {
  const [terminal, workshop] = await Promise.all([openTerminal(), openTerminal()]);
  let served: Buffer | undefined;
  const server = createServer((_, response) => response.writeHead(served ? 200 : 502).end(served ?? "away"));
  onTestFinished(async () => void (await Promise.all([terminal.close(), workshop.close(), server.close()])));
  await once(server.listen(0, "127.0.0.1"), "listening");
  const install = installCommand(`http://127.0.0.1:${(server.address() as AddressInfo).port}`);

  // Two builds from git can have the same version, which is the harder case for npm's cache and lock file.
  async function release(build: string) {
    const folder = join(workshop.folder, "package");
    await mkdir(folder, { recursive: true });
    await writeFile(join(folder, "package.json"), '{ "name": "@dimmer/sdk", "version": "1.0.0" }');
    await writeFile(join(folder, "index.js"), `console.log("${build}")`);
    await workshop.paste("tar -czf sdk.tgz package");
    served = await readFile(join(workshop.folder, "sdk.tgz"));
  }
  const installedBy = async (commands: string) =>
    (await terminal.paste(`(${commands}) > /dev/null && node -e 'require("@dimmer/sdk")'`)).stdout;
  const ON_ANOTHER_MACHINE = "rm -r node_modules ../.npm && npm ci";

  await release("first");
  expect(await installedBy(install)).toBe("first\n");
  served = undefined;
  await expect(terminal.paste(install)).rejects.toThrow("502");
  await release("second");
  expect(await installedBy(ON_ANOTHER_MACHINE)).toBe("first\n");
  expect(await installedBy(install)).toBe("second\n");
  expect(await installedBy(ON_ANOTHER_MACHINE)).toBe("second\n");
});
