import { readdir, rm } from "node:fs/promises";
import { join } from "node:path";

export interface AutomaticBackup {
  path: string;
  epoch: string;
  revision: number;
}

const FILE_NAME = /^\d{8}T\d{9}Z_(?<epoch>[0-9a-f-]{36})_(?<revision>\d+)\.jsonl\.gz$/;

export function backupsPath(dataDir: string): string {
  return join(dataDir, "backups");
}

export function backupFileName({ epoch, revision }: Omit<AutomaticBackup, "path">): string {
  return `${new Date().toISOString().replace(/[-:.]/g, "")}_${epoch}_${revision}.jsonl.gz`;
}

/** The newest first. */
export async function listAutomaticBackups(dataDir: string): Promise<AutomaticBackup[]> {
  const names = await readdir(backupsPath(dataDir)).catch(() => []);
  const backups = names
    .sort()
    .reverse()
    .flatMap((name) => {
      const { epoch, revision } = FILE_NAME.exec(name)?.groups ?? {};
      return epoch ? { path: join(backupsPath(dataDir), name), epoch, revision: Number(revision) } : [];
    });
  // Within an epoch the revision decides, since the clock may have been set back.
  const epochs = [...new Set(backups.map((backup) => backup.epoch))];
  return backups.sort((a, b) => epochs.indexOf(a.epoch) - epochs.indexOf(b.epoch) || b.revision - a.revision);
}

/** Removes the drafts of a first start or a restore that was killed. The caller holds the directory's lock. */
export async function removeLeftovers(dataDir: string): Promise<void> {
  for (const name of await readdir(dataDir)) {
    if (/^database\.(restoring$|creating-)/.test(name))
      await rm(join(dataDir, name), { recursive: true, force: true });
  }
}
