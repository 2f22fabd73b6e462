import { findSchemaIssues } from "@/components/forms/check";
import { readJson, unparsedText } from "@/components/forms/unparsed";
import type { Issue } from "@/lib/base/errors";
import { flagSchema, type Flag } from "@/lib/features/flags/model";

/** What the server's schema would refuse, and JSON values that are still only text. */
export function findFlagIssues(flag: Flag): Issue[] {
  const unread = (flag.type === "json" ? flag.variants : []).flatMap(({ value }, index) => {
    const text = unparsedText(value);
    const message = text === undefined ? undefined : readJson(text).problem;
    return message ? [{ path: ["variants", index, "value"], message }] : [];
  });
  return [...unread, ...findSchemaIssues(flagSchema, flag)];
}
