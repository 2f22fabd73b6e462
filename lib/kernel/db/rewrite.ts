import { MIB } from "@/lib/base/size";
import type { DiskStatus } from "./database";

const MOST_BYTES_WHILE_SERVING = 64 * MIB;

/** In bytes of live data. A rewrite of a table needs room for the copy, for its indexes and for the WAL of both. */
export function largestRewrite(disk: DiskStatus | undefined): number {
  return (disk?.freeBytes ?? Infinity) / 4;
}

/** A kill waits while a table is rewritten. */
export function largestRewriteWhileServing(disk: DiskStatus | undefined): number {
  return Math.min(MOST_BYTES_WHILE_SERVING, largestRewrite(disk));
}
