import { spawn } from "node:child_process";
import { once } from "node:events";
import { constants, setPriority } from "node:os";
import { ROOT } from "./run.mjs";

const CACHE = "node_modules/.cache/dimmer";
export const ESLINT_CACHE = `${CACHE}/eslint`;

/** Each remembers what it has checked, and looks again only at what has changed. */
export const PRETTIER = `npx prettier --check --cache --cache-location ${CACHE}/prettier . !.next !.dimmer*`;
export const ESLINT = `npx eslint --max-warnings=0 --cache --cache-location ${ESLINT_CACHE} --cache-strategy content .`;
export const TSC = "npx tsc";

/** @type {string[]} */
const results = [];

/**
 * Runs a command beside others, and says whether it succeeded. A failure sets this process's exit code.
 * @param {string} name
 * @param {string} line Its words, with no quoting.
 * @param {{ live?: boolean, spare?: boolean }} [options] `live` prints its output as it comes, and not at its end.
 *   `spare` gives it the processor time that the other tasks leave.
 */
export async function task(name, line, { live = false, spare = false } = {}) {
  const [command = "", ...args] = line.split(" ");
  const started = performance.now();
  const child = spawn(command, args, {
    cwd: ROOT,
    stdio: live ? "inherit" : ["ignore", "pipe", "pipe"],
    // npx is a batch file on Windows, which only a shell runs.
    shell: process.platform === "win32",
  });
  if (spare && child.pid) setPriority(child.pid, constants.priority.PRIORITY_BELOW_NORMAL);
  let output = "";
  for (const stream of [child.stdout, child.stderr])
    stream?.setEncoding("utf8").on("data", (text) => (output += text));
  const [code] = await once(child, "close");

  const result = `${code === 0 ? "passed" : "FAILED"}  ${name} (${Math.round((performance.now() - started) / 1000)} s)`;
  results.push(result);
  if (code !== 0) {
    process.exitCode = 1;
    console.error(`\n${result}: ${line}\n${output}`);
  }
  return code === 0;
}

export function printResults() {
  console.log(`\n${results.join("\n")}\n${Math.round(process.uptime())} s in all`);
}
