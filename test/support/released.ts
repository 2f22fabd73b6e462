import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, renameSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { PACKAGE_ROOT } from "./data-directory";

/** A commit that stores each release's format. */
const COMMITS = { "0.1.0": "57e94a5", "0.2.0": "af1e54c" };
type Release = keyof typeof COMMITS;

/** Inside the checkout, so that it finds the installed packages. */
const folderOf = (release: Release) => join(PACKAGE_ROOT, `.dimmer-${release}`);
const BUILD = `
  await (await import("./scripts/build-steps.mjs")).buildServer();
  await (await import("./sdk/build.mjs")).buildSdk({ types: false });`;

/** The released `dimmer` command. It has no dashboard: serve it with `--api-only`. */
export const dimmerOf = (release: Release) => join(folderOf(release), "dist/dimmer.js");
export const RELEASED_DIMMER = dimmerOf("0.1.0");

/** Builds the released command and SDK from the repository's history, once. */
export function buildRelease(release: Release = "0.1.0") {
  const folder = folderOf(release);
  if (existsSync(folder)) return;
  const draft = mkdtempSync(`${folder}-`);
  try {
    const archive = join(draft, "source.tar");
    execFileSync("git", ["archive", "--output", archive, COMMITS[release]], { cwd: PACKAGE_ROOT });
    execFileSync("tar", ["-xf", archive], { cwd: draft });
    execFileSync(process.execPath, ["--input-type=module", "-e", BUILD], { cwd: draft });
    renameSync(draft, folder);
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
}

/** An entry of the released SDK, such as `index` or `pino`. */
export function releasedSdk(entry = "index") {
  return createRequire(import.meta.url)(join(folderOf("0.1.0"), "sdk/dist", `${entry}.cjs`));
}
