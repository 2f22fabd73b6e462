import { z } from "zod";
import { DAY_MS, HOUR_MS, MINUTE_MS } from "@/lib/base/time";
import { installation } from "@/lib/kernel/db/tables";
import { defineService, type Runtime } from "@/lib/kernel/runtime/runtime";
import { parseVariables } from "@/lib/kernel/runtime/settings";
import { every } from "@/lib/kernel/runtime/timers";
import { compactHistory } from "./compact";
import { pruneHistory } from "./retention";

const DAYS_MESSAGE = "use a whole number of days from 1 to 36500, or leave it unset to keep all history.";

const variablesSchema = z.object({
  DIMMER_HISTORY_DAYS: z
    .string()
    .trim()
    .regex(/^\d+$/, DAYS_MESSAGE)
    .transform(Number)
    .pipe(z.number().min(1, DAYS_MESSAGE).max(36_500, DAYS_MESSAGE))
    .optional(),
});

/** `underWay` stays set if the node stops in the middle. */
export const compaction = defineService("history-compaction", () => ({ underWay: false }));

/** Compacts what 0.1.0 stored, after an upgrade or a restore, and applies retention. */
export async function startHistory(runtime: Runtime): Promise<void> {
  const { DIMMER_HISTORY_DAYS: days } = parseVariables(variablesSchema, runtime.settings.variables);
  const stopping = new AbortController();
  const { signal } = stopping;
  let pruneAt = 0;

  async function isCompactionDue(): Promise<boolean> {
    const [head] = await runtime.database.sql.select({ due: installation.compactionDue }).from(installation);
    return head?.due ?? false;
  }

  async function compact(): Promise<void> {
    const logger = runtime.logger("history");
    logger.info("compacting the history of an earlier release");
    compaction(runtime).underWay = true;
    try {
      await compactHistory(runtime, signal);
      logger.info("the history is compacted");
    } catch (error) {
      if (!signal.aborted) throw error;
    } finally {
      compaction(runtime).underWay = signal.aborted;
    }
  }

  const run = every(runtime, "history", MINUTE_MS, async () => {
    if (await isCompactionDue()) await compact();
    if (!days || signal.aborted || performance.now() < pruneAt) return;
    await pruneHistory(runtime, new Date(Date.now() - days * DAY_MS), signal);
    pruneAt = performance.now() + HOUR_MS;
  });
  runtime.onStop(() => stopping.abort());
  void run();
}
