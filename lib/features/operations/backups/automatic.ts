import { constants } from "node:fs";
import { copyFile, mkdir, open, rename, rm, stat, type FileHandle } from "node:fs/promises";
import { join } from "node:path";
import { backupFileName, backupsPath, listAutomaticBackups } from "@/lib/kernel/db/backup-files";
import type { Database } from "@/lib/kernel/db/database";
import type { TableLists } from "@/lib/kernel/db/table-lists";
import { endingOf, headerOf, historyOf } from "./dump";
import { fixMoment, type HeldDocument, type Moment } from "./moment";

const KEPT = 5;

/** The start of an earlier file: its header, and its history up to a revision. */
interface Prefix {
  path: string;
  head: Moment["head"];
  bytes: number;
  rows: number;
}

async function syncDirectory(path: string): Promise<void> {
  // Windows cannot open a directory, and makes a rename durable by itself.
  if (process.platform === "win32") return;
  const directory = await open(path, "r");
  await directory.sync().finally(() => directory.close());
}

/** Whether the history in an earlier file is still the start of what the database holds. */
function stillHolds({ head: then }: Prefix, { head: now }: Moment): boolean {
  return (
    then.epoch === now.epoch &&
    then.prunedRevision === now.prunedRevision &&
    then.compactionDue === now.compactionDue
  );
}

async function fill(
  file: FileHandle,
  database: Database,
  tables: TableLists,
  moment: Moment,
  prefix: Prefix | undefined,
): Promise<Omit<Prefix, "path">> {
  await file.truncate(prefix?.bytes ?? 0);
  if (!prefix) await file.appendFile(await headerOf(moment));
  let rows = prefix?.rows ?? 0;
  for await (const part of historyOf(database, moment, prefix?.head.revision)) {
    rows += part.rows;
    await file.appendFile(part.bytes);
  }
  const { size } = await file.stat();
  for await (const bytes of endingOf(database, moment, tables.backedUp, rows)) await file.appendFile(bytes);
  await file.sync();
  return { head: moment.head, bytes: size, rows };
}

/**
 * Returns a function that writes a synced backup into the data directory, and drops the oldest. Each file is
 * complete, but takes its history from the one before, so that a long history is read only once.
 */
export function createBackupWriter(
  database: Database,
  tables: TableLists,
  dataDir: string,
  held: HeldDocument,
): () => Promise<void> {
  const directory = backupsPath(dataDir);
  const draft = join(directory, "unfinished");
  let previous: Prefix | undefined;

  async function copyPrevious(moment: Moment): Promise<Prefix | undefined> {
    if (!previous || !stillHolds(previous, moment)) return undefined;
    try {
      await copyFile(previous.path, draft, constants.COPYFILE_FICLONE);
      return (await stat(draft)).size > previous.bytes ? previous : undefined;
    } catch {
      // It may have been deleted to make room.
      return undefined;
    }
  }

  return async () => {
    await mkdir(directory, { recursive: true, mode: 0o700 });
    const moment = await fixMoment(database, tables, held);
    const path = join(directory, backupFileName(moment.head));
    try {
      const prefix = await copyPrevious(moment);
      const file = await open(draft, "a", 0o600);
      const written = await fill(file, database, tables, moment, prefix).finally(() => file.close());
      await rename(draft, path);
      await syncDirectory(directory);
      previous = { ...written, path };
    } finally {
      await rm(draft, { force: true });
    }
    for (const old of (await listAutomaticBackups(dataDir)).slice(KEPT)) await rm(old.path, { force: true });
  };
}
