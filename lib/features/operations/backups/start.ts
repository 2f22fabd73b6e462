import { MINUTE_MS, SECOND_MS } from "@/lib/base/time";
import { compaction } from "@/lib/features/history";
import { listAutomaticBackups, removeLeftovers } from "@/lib/kernel/db/backup-files";
import { causeOf } from "@/lib/kernel/db/errors";
import { announce } from "@/lib/kernel/runtime/notices";
import type { Runtime } from "@/lib/kernel/runtime/runtime";
import { every } from "@/lib/kernel/runtime/timers";
import { createBackupWriter } from "./automatic";
import { heldBy } from "./held";
import { backupStatus } from "./status";

const CHECK_MS = 2_000;
/** A large installation spends at most a fifth of its time on backups, however often it changes. */
const REST_FACTOR = 4;
const FIRST_RETRY_MS = 5_000;
const LONGEST_RETRY_MS = 10 * MINUTE_MS;

/** The embedded database never syncs to disk, so a synced backup follows its changes. */
export async function startAutomaticBackups(runtime: Runtime): Promise<void> {
  const { database, tables, settings, head } = runtime;
  if (database.engine !== "embedded") return;
  await removeLeftovers(settings.dataDir);

  const writeBackup = createBackupWriter(database, tables, settings.dataDir, heldBy(runtime));
  const status = backupStatus(runtime);
  const logger = runtime.logger("backups");
  let saved: { epoch: string; revision: number } | undefined = (
    await listAutomaticBackups(settings.dataDir)
  )[0];
  let restUntil = 0;

  function noteSuccess(): void {
    if (!status.failure) return;
    status.failure = null;
    logger.info("automatic backups work again");
    announce(runtime, "home");
  }

  /** Returns the wait before the next attempt. */
  function noteFailure(error: unknown): number {
    const { since = new Date().toISOString(), attempts = 0 } = status.failure ?? {};
    const cause = causeOf(error);
    status.failure = { since, cause, attempts: attempts + 1 };
    const waitMs = Math.min(FIRST_RETRY_MS * 2 ** attempts, LONGEST_RETRY_MS);
    logger.error({ cause, retryInSeconds: waitMs / SECOND_MS }, "the automatic backup failed");
    announce(runtime, "home");
    return waitMs;
  }

  async function backUpIfChanged(): Promise<void> {
    const { epoch, revision } = head.current();
    if (saved?.epoch === epoch && saved.revision >= revision) return;
    // A backup now would use the disk space reserved for kills, or copy gigabytes that are about to be deleted.
    if (database.disk?.status().full || compaction(runtime).underWay) return;
    const started = performance.now();
    let waitMs = 0;
    try {
      await writeBackup();
      saved = { epoch, revision };
      noteSuccess();
    } catch (error) {
      waitMs = noteFailure(error);
    }
    restUntil = performance.now() + Math.max(waitMs, (performance.now() - started) * REST_FACTOR);
  }

  runtime.onStop(backUpIfChanged);
  every(runtime, "backups", CHECK_MS, async () => performance.now() >= restUntil && backUpIfChanged());
}
