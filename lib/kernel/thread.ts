import { createRequire } from "node:module";
import { basename } from "node:path";
import { fileURLToPath } from "node:url";
import { Worker } from "node:worker_threads";

/**
 * Starts a worker thread from the bundle or, where tests run the source, through tsx. `entry` is the path of a
 * source file that scripts/build-steps.mjs bundles beside the command.
 */
export function startThread(entry: string, workerData?: unknown): Worker {
  const here = import.meta.url;
  if (!here.endsWith(".ts")) return new Worker(new URL(`${basename(entry)}.js`, here), { workerData });
  const files = [createRequire(here).resolve("tsx/cjs"), fileURLToPath(new URL(`../../${entry}.ts`, here))];
  const script = files.map((file) => `require(${JSON.stringify(file)});`).join("");
  return new Worker(script, { eval: true, workerData });
}
