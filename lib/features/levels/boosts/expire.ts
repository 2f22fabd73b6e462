import type { Configuration } from "@/lib/kernel/model/configuration";
import type { Scope } from "@/lib/kernel/runtime/runtime";
import { systemCaller } from "@/lib/kernel/write/caller";
import { write } from "@/lib/kernel/write/write";
import type { Boost } from "../model/schema";
import { isRunning } from "../model/settings";

function expired({ boost }: Configuration, now: number): Boost[] {
  return [...boost.values()].filter((candidate) => !isRunning(candidate, now));
}

/**
 * Removes expired boosts, so that the history records their end. SDKs have already ended them by their own clocks.
 * Every node tries, but the check inside the write lets only the first one find any.
 */
export async function expireBoosts(scope: Scope): Promise<void> {
  if (expired(scope.config.current(), Date.now()).length === 0) return;
  await write(systemCaller(scope, "Dimmer"), (change) => {
    change.skipApproval();
    for (const { key } of expired(change.base, change.now.getTime())) change.remove("boost", key, "expired");
  });
}
