import { HOUR_MS } from "@/lib/base/time";
import { defineHook } from "./hook";
import type { Runtime } from "./runtime";
import { every } from "./timers";

/** Deletes rows that have served their purpose. docs/limits.md lists what bounds every other table. */
export const sweepHook = defineHook<[runtime: Runtime, now: number]>("sweep");

export function sweep(runtime: Runtime, now = Date.now()): Promise<void> {
  return sweepHook.run(runtime, runtime, now);
}

/** It runs at the start too, or a node that never runs for an hour would never sweep. */
export function startSweeping(runtime: Runtime): void {
  void every(runtime, "database", HOUR_MS, () => sweep(runtime))();
}
