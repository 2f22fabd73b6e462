import { constants } from "node:fs";
import { copyFile, mkdir, open, rename, rm, type FileHandle } from "node:fs/promises";
import { join } from "node:path";
import type { Database } from "../database";
import { ending, readHistory, readState, type State } from "./dump";
import { backupFileName, backupsPath, listAutomaticBackups } from "./files";
import { REPORTED_TABLES } from "./tables";

const KEPT = 5;

/** The start of an earlier file: its header, and its history up to a revision. */
interface Prefix {
  path: string;
  revision: number;
  bytes: number;
  rows: number;
}

async function syncDirectory(path: string): Promise<void> {
  // Windows cannot open a directory, and makes a rename durable by itself.
  if (process.platform === "win32") return;
  const directory = await open(path, "r");
  await directory.sync().finally(() => directory.close());
}

async function fill(
  file: FileHandle,
  database: Database,
  state: State,
  prefix: Prefix | undefined,
): Promise<Omit<Prefix, "path">> {
  await file.truncate(prefix?.bytes ?? 0);
  if (!prefix) await file.appendFile(state.header);
  let rows = prefix?.rows ?? 0;
  for await (const part of readHistory(database, prefix?.revision ?? 0, state.revision)) {
    rows += part.rows;
    await file.appendFile(part.bytes);
  }
  const { size } = await file.stat();
  await file.appendFile(Buffer.concat(await ending(state, rows)));
  await file.sync();
  return { revision: state.revision, bytes: size, rows };
}

/**
 * Returns a function that writes a synced backup into the data directory, and drops the oldest. Each file is
 * complete, but takes its history from the one before, so that a long history is read only once.
 */
export function createBackupWriter(database: Database, dataDir: string): () => Promise<void> {
  const directory = backupsPath(dataDir);
  const draft = join(directory, "unfinished");
  let previous: Prefix | undefined;

  return async () => {
    await mkdir(directory, { recursive: true, mode: 0o700 });
    const state = await readState(database, REPORTED_TABLES);
    const prefix =
      previous &&
      (await copyFile(previous.path, draft, constants.COPYFILE_FICLONE).then(
        () => previous,
        () => undefined,
      ));
    if (!prefix) await rm(draft, { force: true });
    const file = await open(draft, "a", 0o600);
    const written = await fill(file, database, state, prefix).finally(() => file.close());

    const path = join(directory, backupFileName(state));
    await rename(draft, path);
    await syncDirectory(directory);
    previous = { ...written, path };
    for (const old of (await listAutomaticBackups(dataDir)).slice(KEPT)) await rm(old.path, { force: true });
  };
}
