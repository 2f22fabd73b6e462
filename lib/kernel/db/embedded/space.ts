import { randomBytes } from "node:crypto";
import { appendFileSync, existsSync, rmSync, statfsSync, statSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { MIB } from "@/lib/base/size";
import type { DiskStatus } from "../database";

/** Held in a file, so that nothing else on the disk can take it: a new WAL file, and the largest flag. */
const RESERVE_BYTES = 32 * MIB;
/** PostgreSQL crashes if it cannot make its next WAL file, so writes stop while there is still room for one. */
const MARGIN_BYTES = 18 * MIB;

/** A tenth of the disk, within bounds that suit very small and very large ones. */
function warningLevel(totalBytes: number): number {
  return Math.min(Math.max(totalBytes / 10, 200 * MIB), 2048 * MIB);
}

/** Some network and FUSE filesystems report nothing, and only a failed write shows that they are full. */
function readDisk(path: string): Pick<DiskStatus, "freeBytes" | "totalBytes"> {
  try {
    const { bavail, blocks, bsize } = statfsSync(path);
    if (blocks > 0) return { freeBytes: bavail * bsize, totalBytes: blocks * bsize };
  } catch {
    // The same as a filesystem that reports nothing.
  }
  return { freeBytes: Infinity, totalBytes: Infinity };
}

/** The room on the data directory's disk, and the reserve that is kept there for a kill. */
export interface Space {
  status(): DiskStatus;
  /** A write failed for lack of room. Under a quota the disk may look empty all the same. */
  noteFailedWrite(): void;
  /** Frees the reserve if the disk is short of room. */
  yieldReserve(): void;
  /** Takes back as much of the reserve as fits. With `probe`, also tries whether writing works again. */
  holdReserve(probe: boolean): void;
}

export function createSpace(dataDir: string): Space {
  const file = join(dataDir, "reserve");
  const sizeOfFile = (): number => (existsSync(file) ? statSync(file).size : 0);
  let held = sizeOfFile();
  let failing = false;

  function growTo(bytes: number): void {
    if (held + MIB > bytes) return;
    // Zeros would take no room on a filesystem that compresses.
    const block = randomBytes(MIB);
    try {
      for (; held + MIB <= bytes; held += MIB) appendFileSync(file, block, { mode: 0o600 });
    } catch {
      failing = true;
      held = sizeOfFile();
    }
  }

  return {
    status() {
      const disk = readDisk(dataDir);
      const spare = disk.freeBytes + held - RESERVE_BYTES;
      const full = failing || spare < MARGIN_BYTES;
      return { ...disk, full, low: full || spare < warningLevel(disk.totalBytes) };
    },
    noteFailedWrite: () => void (failing = true),
    yieldReserve() {
      if (!failing && readDisk(dataDir).freeBytes >= MARGIN_BYTES) return;
      rmSync(file, { force: true });
      held = 0;
    },
    holdReserve(probe) {
      // Someone in search of room may have deleted the file.
      if (probe) held = sizeOfFile();
      const fits = held + readDisk(dataDir).freeBytes - MIB;
      growTo(Math.min(RESERVE_BYTES, fits));
      if (!probe || !failing || fits < RESERVE_BYTES + MARGIN_BYTES) return;
      failing = false;
      growTo(RESERVE_BYTES + MARGIN_BYTES);
      if (held > RESERVE_BYTES) truncateSync(file, (held = RESERVE_BYTES));
    },
  };
}
