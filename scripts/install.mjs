import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT, run } from "./run.mjs";

export const NPM_CI = [
  "ci",
  "--include=dev",
  "--ignore-scripts",
  "--no-audit",
  "--no-fund",
  "--loglevel=error",
];

/**
 * @param {string} lockFile
 * @returns {Record<string, { version?: string, optional?: boolean }>}
 */
function packagesIn(lockFile) {
  return existsSync(lockFile) ? JSON.parse(readFileSync(lockFile, "utf8")).packages : {};
}

/**
 * Installs a folder's locked dependencies if any is missing or outdated. It needs none of them itself.
 * @param {string} [folder]
 */
export function install(folder = ROOT) {
  // npm's own record of what it has installed.
  const installed = packagesIn(join(folder, "node_modules/.package-lock.json"));
  const upToDate = Object.entries(packagesIn(join(folder, "package-lock.json"))).every(
    ([path, { version, optional }]) =>
      !path || optional || (path in installed && installed[path]?.version === version),
  );
  if (upToDate) return;
  console.log("Installing dependencies…");
  run("npm", NPM_CI, { cwd: folder });
}
