import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, renameSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { PACKAGE_ROOT } from "./data-directory";

/** The commit of release 0.1.0. */
const RELEASE = "57e94a5";
/** Inside the checkout, so that it finds the installed packages. */
const FOLDER = join(PACKAGE_ROOT, ".dimmer-0.1.0");
const BUILD = `
  await (await import("./scripts/build-steps.mjs")).buildServer();
  await (await import("./sdk/build.mjs")).buildSdk({ types: false });`;

/** The released `dimmer` command. It has no dashboard: serve it with `--api-only`. */
export const RELEASED_DIMMER = join(FOLDER, "dist/dimmer.js");

/** Builds the released command and SDK from the repository's history, once. */
export function buildRelease() {
  if (existsSync(FOLDER)) return;
  const draft = mkdtempSync(`${FOLDER}-`);
  try {
    const archive = join(draft, "source.tar");
    execFileSync("git", ["archive", "--output", archive, RELEASE], { cwd: PACKAGE_ROOT });
    execFileSync("tar", ["-xf", archive], { cwd: draft });
    execFileSync(process.execPath, ["--input-type=module", "-e", BUILD], { cwd: draft });
    renameSync(draft, FOLDER);
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
}

/** An entry of the released SDK, such as `index` or `pino`. */
export function releasedSdk(entry = "index") {
  return createRequire(import.meta.url)(join(FOLDER, "sdk/dist", `${entry}.cjs`));
}
