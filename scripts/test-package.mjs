// Installs @dimmer/server outside the checkout, from `npm pack` and from a git URL of the last commit,
// and walks the main job in a browser against each installation. That includes installing the SDK which it serves.
import assert from "node:assert";
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { ensureChromium } from "./chromium.mjs";
import { install } from "./install.mjs";
import { ROOT, run } from "./run.mjs";

install();
await ensureChromium();
const scratch = mkdtempSync(join(tmpdir(), "dimmer-package-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

run("npm", ["pack", "--loglevel=error", "--pack-destination", scratch]);
const sources = {
  tarball: join(scratch, String(readdirSync(scratch)[0])),
  git: `git+${pathToFileURL(ROOT)}`,
};

for (const [name, source] of Object.entries(sources)) {
  console.log(`\n> install from the ${name}`);
  const cwd = join(scratch, name);
  mkdirSync(cwd);
  writeFileSync(join(cwd, "package.json"), '{ "private": true }\n');
  run("npm", ["install", "--no-audit", "--no-fund", "--loglevel=error", source], { cwd });
  run("npx", ["--no", "--", "dimmer", "--version"], { cwd });
  const sdk = join(cwd, "node_modules/@dimmer/server/dist/sdk/dimmer-sdk.tgz");
  const packed = execFileSync("tar", ["-tzf", sdk], { encoding: "utf8" }).split(/\r?\n/);
  for (const file of ["index.js", "index.cjs", "index.d.ts"])
    assert(packed.includes(`package/dist/${file}`), `The SDK from the ${name} lacks ${file}.`);
  // The file that `npx dimmer` runs. The test starts it itself, so that its signals reach the server.
  const env = { ...process.env, DIMMER_TEST_BIN: join(cwd, "node_modules/.bin/dimmer") };
  run("npx", ["playwright", "test", "e2e/main-job.spec.ts"], { env });
}
