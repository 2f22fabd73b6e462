import type { PGlite } from "@electric-sql/pglite";
import { MINUTE_MS } from "@/lib/base/time";
import type { DiskStatus } from "../database";
import { largestRewrite, largestRewriteWhileServing } from "../rewrite";
import { createVacuum, type DueTable } from "./vacuum";
import { walFiles } from "./wal";

const MAX_WAL_FILES = 3;
/** On a full disk every file counts. A checkpoint may leave two: the current one and the next. */
const MAX_WAL_FILES_WHEN_FULL = 2;
const SURVEY_MS = MINUTE_MS;
const REST_AFTER_FAILURE_MS = 10_000;

/** What a PostgreSQL server's background processes do, of which PGlite has none. */
export interface Upkeep {
  /** Also works between the statements of a transaction, so that a long one leaves no more WAL than short ones. */
  checkpointIfDue(): Promise<void>;
  /** Does one piece of what is due, so that no request waits for more. Not inside a transaction. */
  step(): Promise<void>;
  /** Before the node serves: shrinks every table that is largely empty, as after a migration. */
  compact(): Promise<void>;
}

export function createUpkeep(engine: PGlite, directory: string, disk: () => DiskStatus): Upkeep {
  const vacuum = createVacuum(engine);
  let surveyAt = performance.now() + SURVEY_MS;
  let restUntil = 0;
  let due: DueTable[] = [];
  let mayShrink = false;

  async function checkpointIfDue(): Promise<void> {
    if (walFiles(directory).length <= (disk().full ? MAX_WAL_FILES_WHEN_FULL : MAX_WAL_FILES)) return;
    await engine.exec("checkpoint");
    // What filled the log has left dead rows.
    surveyAt = 0;
  }

  async function reclaim(): Promise<void> {
    if (performance.now() >= surveyAt) {
      surveyAt = performance.now() + SURVEY_MS;
      due = await vacuum.dueTables("all");
      mayShrink = true;
    }
    const table = due.shift();
    if (table) return vacuum.clean(table);
    if (mayShrink) {
      mayShrink = false;
      mayShrink = await vacuum.shrinkOne(largestRewriteWhileServing(disk()));
    }
  }

  return {
    checkpointIfDue,
    async step() {
      if (performance.now() < restUntil) return;
      try {
        await checkpointIfDue();
        if (!disk().full) await reclaim();
      } catch (error) {
        restUntil = performance.now() + REST_AFTER_FAILURE_MS;
        throw error;
      }
    },
    async compact() {
      await checkpointIfDue();
      if (disk().full) return;
      for (const table of await vacuum.dueTables("large")) await vacuum.clean(table);
      while (await vacuum.shrinkOne(largestRewrite(disk()))) await engine.exec("checkpoint");
      await checkpointIfDue();
    },
  };
}
