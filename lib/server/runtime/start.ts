import { DimmerError, isDimmerError } from "@/lib/core/errors";
import { causeOf } from "@/lib/db/errors";
import { startApprovals } from "../approvals/start";
import { startHistory } from "../audit/start";
import { startAccess } from "../auth/start";
import { startAutomaticBackups } from "../backups/start";
import { startBoosts } from "../boosts/start";
import { startTimeline } from "../config/head";
import { startInsight } from "../instances/start";
import { startKeys } from "../keys/start";
import { watchDisk } from "../operations/disk";
import { followOwnLevels } from "../operations/own-levels";
import { startSweeping } from "../operations/sweep";
import { startSchedules } from "../schedules/start";
import { startSigning } from "../signing/start";
import { startWebhooks } from "../webhooks/start";
import { createRuntime, type OwnedRuntime } from "./create";
import { logError } from "./failure";
import { followOtherNodes } from "./notices";
import type { Runtime } from "./runtime";
import type { Settings } from "./settings";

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
  startBoosts,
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
