import { coalesce } from "@/lib/base/queue";
import { logError } from "./failure";
import type { Runtime } from "./runtime";

/**
 * Runs `task` every `intervalMs` until the node stops, never two at once, and logs its failures under `name`.
 * The returned function asks for a run now, and settles when that run has ended.
 */
export function every(
  runtime: Runtime,
  name: string,
  intervalMs: number,
  task: () => Promise<unknown>,
): () => Promise<void> {
  let stopped = false;
  const run = coalesce(async () => {
    try {
      if (!stopped) await task();
    } catch (error) {
      logError(runtime, name, error);
    }
  });

  const timer = setInterval(run, intervalMs).unref();
  runtime.onStop(() => {
    stopped = true;
    clearInterval(timer);
    return run();
  });
  return run;
}
