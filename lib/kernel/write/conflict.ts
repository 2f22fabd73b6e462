import { DimmerError } from "@/lib/base/errors";
import { sameJson, type Json } from "@/lib/base/json";

/** The error for a write that would overwrite what someone else has saved. `field` is the input's field to blame. */
export function savedMeanwhile(
  message: string,
  { field, details }: { field?: string; details?: Json } = {},
): DimmerError {
  return new DimmerError("conflict", message, { issues: field ? [{ path: [field], message }] : [], details });
}

/** For a write of a whole document or row. A writer that names no version overwrites whatever is there. */
export function checkVersion(
  what: string,
  current: number | undefined,
  read: number | null | undefined,
): void {
  if (read == null || read === current) return;
  const message = `${what} has changed since you read it: it is at version ${current}, not ${read}.`;
  throw savedMeanwhile(message, { field: "version" });
}

/** For a write of one part of a document, where a version would also refuse it for changes to the other parts. */
export function checkSeen(current: unknown, seen: unknown, message: string, details?: Json): void {
  if (seen !== undefined && !sameJson(seen, current)) throw savedMeanwhile(message, { details });
}
