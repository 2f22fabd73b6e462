import { readFile } from "node:fs/promises";
import { decodeText } from "@/lib/base/text/decode";
import type { Snapshot } from "@/lib/engine/snapshot/snapshot";
import { DimmerClientError, messageOf } from "../common/errors";
import { checkSnapshot, parseJson } from "../store/format";

/** Reads a bootstrap response from a file, in whatever encoding an editor or a shell has saved it. Null if absent. */
export async function readSnapshotFile(
  file: string,
  parse?: (text: string) => unknown,
): Promise<Snapshot | null> {
  let text: string;
  try {
    text = decodeText(await readFile(file));
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).code === "ENOENT") return null;
    throw new DimmerClientError("malformed_snapshot", `Cannot read ${file}: ${messageOf(cause)}`, { cause });
  }
  return checkSnapshot(parseJson(text, file, parse), file);
}
