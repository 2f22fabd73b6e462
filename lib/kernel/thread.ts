import { createRequire } from "node:module";
import { basename } from "node:path";
import { fileURLToPath } from "node:url";
import { Worker } from "node:worker_threads";

/** The entries that scripts/build-steps.mjs bundles beside the command. */
type ThreadEntry = "lib/kernel/db/embedded/database-thread" | "lib/features/transfer/jobs/job-thread";

/** Starts a worker thread from the bundle or, where tests run the source, through tsx. */
export function startThread(entry: ThreadEntry, workerData?: unknown): Worker {
  const here = import.meta.url;
  if (!here.endsWith(".ts")) return new Worker(new URL(`${basename(entry)}.js`, here), { workerData });
  const files = [createRequire(here).resolve("tsx/cjs"), fileURLToPath(new URL(`../../${entry}.ts`, here))];
  const script = files.map((file) => `require(${JSON.stringify(file)});`).join("");
  return new Worker(script, { eval: true, workerData });
}
