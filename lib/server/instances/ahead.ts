import type { Position } from "@/lib/core/snapshot/snapshot";
import { startTimeline } from "../config/head";
import { logUnlessAway } from "../runtime/failure";
import { defineService } from "../runtime/runtime";

/** Any holder of an SDK key can claim to be ahead, so a claim is looked into only this often. */
const GAP_MS = 5_000;

/**
 * Takes an instance's position. One that is ahead of the database shows a restore that nothing else does, such as
 * that of a whole machine with its memory. A new timeline lets the instances follow.
 */
export const noticeIfAhead = defineService("instances-ahead", (runtime) => {
  const { config, database } = runtime;
  let nextLookAt = 0;

  function isAhead({ epoch, revision }: Position): boolean {
    return epoch === config.current().timeline && revision > config.current().revision;
  }

  async function look(applied: Position): Promise<void> {
    await config.sync();
    if (!isAhead(applied)) return;
    runtime.logger("database").warn("an instance is ahead of the database, which must have been put back");
    await startTimeline(database.sql);
    await config.sync();
  }

  return (applied: Position): void => {
    if (!isAhead(applied) || performance.now() < nextLookAt) return;
    nextLookAt = performance.now() + GAP_MS;
    look(applied).catch(logUnlessAway(runtime, "database"));
  };
});
