import { sql } from "drizzle-orm";
import { createBackupWriter } from "@/lib/db/backup/automatic";
import { listAutomaticBackups } from "@/lib/db/backup/files";
import type { Runtime } from "../runtime/runtime";
import { every } from "../runtime/timers";

const CHECK_MS = 2_000;
/** A large installation spends at most a fifth of its time on backups, however often it changes. */
const REST_FACTOR = 4;
const VACUUM_MS = 15 * 60_000;

/** Does for the embedded database what a PostgreSQL server does for itself: reach the disk, and reclaim space. */
export async function startEmbeddedUpkeep(runtime: Runtime): Promise<void> {
  const { database, settings, config } = runtime;
  if (database.engine !== "embedded") return;

  const writeBackup = createBackupWriter(database, settings.dataDir);
  let saved: { epoch: string; revision: number } | undefined = (
    await listAutomaticBackups(settings.dataDir)
  )[0];
  let restUntil = 0;

  async function backUpIfChanged(): Promise<void> {
    const { epoch, revision } = config.current();
    if (saved?.epoch === epoch && saved.revision >= revision) return;
    const started = performance.now();
    await writeBackup();
    saved = { epoch, revision };
    restUntil = performance.now() + (performance.now() - started) * REST_FACTOR;
  }

  runtime.onStop(backUpIfChanged);
  every(runtime, "backups", CHECK_MS, async () => performance.now() >= restUntil && backUpIfChanged());
  every(runtime, "database", VACUUM_MS, async () => database.sql.execute(sql`vacuum (analyze)`));
}
