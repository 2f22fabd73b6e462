import type { Configuration } from "@/lib/core/config/configuration";
import { isRunning } from "@/lib/core/loggers/settings";
import type { Boost } from "@/lib/core/schema/logging";
import type { Runtime } from "../runtime/runtime";
import { systemCaller } from "../write/caller";
import { write } from "../write/write";

function expired({ boost }: Configuration, now: number): Boost[] {
  return [...boost.values()].filter((candidate) => !isRunning(candidate, now));
}

/**
 * Removes the boosts whose time is up, for the history's sake: SDKs have ended them by their own clocks. Every node
 * tries, and the look inside the write lets only the first find anything.
 */
export async function expireBoosts(runtime: Runtime): Promise<void> {
  if (expired(runtime.config.current().configuration, Date.now()).length === 0) return;
  await write(systemCaller(runtime, "Dimmer"), (change) => {
    change.skipApproval();
    for (const { key } of expired(change.base, change.now.getTime())) change.remove("boost", key, "expired");
  });
}
