import { z } from "zod";
import { DimmerError } from "@/lib/base/errors";
import { versionSchema } from "@/lib/base/schema/common";

/** Names a row with a table of its own, and the version at which the writer saw it. */
export const rowSchema = z.object({ id: z.string(), version: versionSchema });

/** PostgreSQL fails on comparing a uuid column with anything else. */
export function isUuid(text: string): boolean {
  return z.regexes.guid.test(text);
}

export function checkVersion(what: string, current: number, seen: number | null | undefined): void {
  if (seen == null || seen === current) return;
  const message = `${what} has changed since you read it: it is at version ${current}, not ${seen}.`;
  throw new DimmerError("conflict", message, { issues: [{ path: ["version"], message }] });
}
