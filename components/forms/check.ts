import type { z } from "zod";
import type { Issue, Path } from "@/lib/base/errors";
import { findUnstorable } from "@/lib/base/schema/parse";

/** What the server would refuse in `value`. That includes text which is not yet a value, wherever it stands. */
export function findSchemaIssues(schema: z.ZodType, value: unknown): Issue[] {
  const refused = schema.safeParse(value).error?.issues;
  if (refused) return refused.map(({ path, message }) => ({ path: path as Path, message }));
  const unstorable = findUnstorable(value);
  return unstorable ? [unstorable] : [];
}
