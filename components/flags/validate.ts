import { readJson, unparsedText } from "@/components/forms/unparsed";
import type { Issue, Path } from "@/lib/base/errors";
import { flagSchema, type Flag } from "@/lib/features/flags/model";

/** What the server's schema would refuse, and JSON values that are still only text. */
export function findFlagIssues(flag: Flag): Issue[] {
  const unread = (flag.type === "json" ? flag.variants : []).flatMap(({ value }, index) => {
    const text = unparsedText(value);
    const message = text === undefined ? undefined : readJson(text).problem;
    return message ? [{ path: ["variants", index, "value"], message }] : [];
  });
  const refused = flagSchema.safeParse(flag).error?.issues ?? [];
  return [...unread, ...refused.map(({ path, message }) => ({ path: path as Path, message }))];
}
