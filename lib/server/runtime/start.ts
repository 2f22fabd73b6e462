import { startApprovals } from "../approvals/start";
import { startAccess } from "../auth/start";
import { startEmbeddedUpkeep } from "../backups/start";
import { startBoosts } from "../boosts/start";
import { startInsight } from "../instances/start";
import { startKeys } from "../keys/start";
import { followOwnLevels } from "../operations/own-levels";
import { startSchedules } from "../schedules/start";
import { startSigning } from "../signing/start";
import { startWebhooks } from "../webhooks/start";
import { createRuntime, type OwnedRuntime } from "./create";
import { followOtherNodes } from "./notices";
import type { Settings } from "./settings";

const STARTS = [
  followOwnLevels,
  startEmbeddedUpkeep,
  followOtherNodes,
  startKeys,
  startSigning,
  startAccess,
  startBoosts,
  startInsight,
  startApprovals,
  startSchedules,
  startWebhooks,
];

/** A runtime with every capability's background work running. */
export async function startNode(settings: Settings): Promise<OwnedRuntime> {
  const runtime = await createRuntime(settings);
  try {
    for (const start of STARTS) await start(runtime);
    return runtime;
  } catch (error) {
    await runtime.close();
    throw error;
  }
}
