import { DimmerError, isDimmerError } from "@/lib/base/errors";
import { startKeys } from "@/lib/features/access/keys/start";
import { startAccess } from "@/lib/features/access/sign-in/start";
import { startSigning } from "@/lib/features/access/signing/start";
import { startApprovals } from "@/lib/features/approvals/start";
import { startHistory } from "@/lib/features/history/start";
import { startInsight } from "@/lib/features/insight/start";
import { startLevels } from "@/lib/features/levels/start";
import { startAutomaticBackups } from "@/lib/features/operations/backups/start";
import { followOwnLevels } from "@/lib/features/operations/own-levels";
import { startSweeping } from "@/lib/features/operations/sweep";
import { startSchedules } from "@/lib/features/schedules/start";
import { startWebhooks } from "@/lib/features/webhooks/start";
import { createRuntime, type OwnedRuntime } from "./create";
import { causeOf } from "./db/errors";
import { watchDisk } from "./runtime/disk";
import { logError } from "./runtime/failure";
import { followOtherNodes } from "./runtime/notices";
import type { Runtime } from "./runtime/runtime";
import type { Settings } from "./runtime/settings";
import { startTimeline } from "./stores/head";

/** The database may have been put back while no node was running, and nothing in it would show that. */
async function beginTimeline({ database, config }: Runtime): Promise<void> {
  await startTimeline(database.sql);
  await config.sync();
}

const STARTS = [
  beginTimeline,
  followOwnLevels,
  startAutomaticBackups,
  followOtherNodes,
  startKeys,
  startSigning,
  startAccess,
  startLevels,
  startInsight,
  startApprovals,
  startSchedules,
  startWebhooks,
  startHistory,
  startSweeping,
  // Last, so that a node can start on a full disk: until then every write may use the reserve.
  watchDisk,
];

/** A runtime with every capability's background work running. */
export async function startNode(settings: Settings): Promise<OwnedRuntime> {
  const runtime = await createRuntime(settings);
  try {
    for (const start of STARTS) await start(runtime);
    return runtime;
  } catch (error) {
    await runtime.close();
    if (isDimmerError(error)) throw error;
    logError(runtime, "server", error);
    throw new DimmerError("unavailable", `Cannot start: ${causeOf(error)}`);
  }
}
