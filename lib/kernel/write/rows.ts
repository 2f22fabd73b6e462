import { z } from "zod";
import { versionSchema } from "@/lib/base/schema/common";

/** Names a row with a table of its own, and the version at which the writer saw it. */
export const rowSchema = z.object({ id: z.string(), version: versionSchema });

/** PostgreSQL fails on comparing a uuid column with anything else. */
export function isUuid(text: string): boolean {
  return z.regexes.guid.test(text);
}
