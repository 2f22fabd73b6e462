import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));

/**
 * Runs a command in the project's root, and says whether it succeeded.
 * @param {string} command
 * @param {string[]} args
 * @param {import("node:child_process").SpawnSyncOptions} [options]
 */
export function attempt(command, args, options) {
  // npm is a batch file on Windows, which only a shell runs.
  const shell = process.platform === "win32" && command !== process.execPath;
  return spawnSync(command, args, { cwd: ROOT, stdio: "inherit", shell, ...options }).status === 0;
}

/**
 * Like `attempt`, but a failure ends this process.
 * @param {Parameters<typeof attempt>} call
 */
export function run(...call) {
  if (attempt(...call)) return;
  console.error(`Failed: ${call[0]} ${call[1].join(" ")}`);
  process.exit(1);
}
