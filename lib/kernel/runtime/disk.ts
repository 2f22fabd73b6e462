import { formatBytes } from "@/lib/base/text/format";
import type { DiskStatus } from "../db/database";
import { isDatabaseAway } from "../db/errors";
import { announce } from "./notices";
import type { Runtime } from "./runtime";
import { every } from "./timers";

const WATCH_MS = 500;

export type DiskLevel = "ok" | "low" | "full";

export function diskLevel({ low, full }: DiskStatus): DiskLevel {
  return full ? "full" : low ? "low" : "ok";
}

/** Guards the embedded database's disk, and tells the log and the dashboards when its level changes. */
export async function watchDisk(runtime: Runtime): Promise<void> {
  const { disk } = runtime.database;
  if (!disk) return;
  const log = runtime.logger("database");
  let told: DiskLevel = "ok";
  /** Why the engine stopped, until it is open again. */
  let stoppedBy: string | undefined;

  function tell(status: DiskStatus): void {
    const level = diskLevel(status);
    if (level === told) return;
    const free = Number.isFinite(status.freeBytes) ? formatBytes(status.freeBytes) : undefined;
    const facts = { dataDir: runtime.settings.dataDir, free };
    if (level === "full") log.error(facts, "the disk is full: only kills are saved until there is room");
    else if (told === "full") log.warn(facts, "the disk has room again: changes are saved");
    else if (level === "low") log.warn(facts, "the disk is nearly full");
    told = level;
    announce(runtime, "home");
  }

  await disk.guard({
    onCrash(cause) {
      if (cause !== stoppedBy)
        log.error({ cause }, "the embedded database stopped, and is being opened again");
      stoppedBy = cause;
    },
    onUpkeepFailure: (cause) => log.warn({ cause }, "a checkpoint or vacuum failed, and will be tried again"),
  });

  await every(runtime, "database", WATCH_MS, async () => {
    tell(disk.status());
    if (!stoppedBy) return;
    try {
      // The query opens the database again. A write may have committed just as it stopped.
      await runtime.head.sync();
      stoppedBy = undefined;
      log.warn("the embedded database is open again");
    } catch (error) {
      // `onCrash` has logged the cause.
      if (!isDatabaseAway(error)) throw error;
    }
  })();
}
