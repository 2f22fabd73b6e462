import { Worker } from "node:worker_threads";

/** Starts a worker thread from an entry of the bundle. Tests, which run this file's source, use the bundle too. */
export function startThread(entry: string, workerData?: unknown): Worker {
  const here = import.meta.url;
  const folder = here.endsWith(".ts") ? "../../dist" : ".";
  return new Worker(new URL(`${folder}/${entry}.js`, here), { workerData });
}
