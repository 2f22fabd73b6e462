import type { Issue, Path } from "@/lib/core/errors";
import { flagSchema } from "@/lib/core/schema/flag";
import type { Flag } from "@/lib/core/schema/flag";
import { readJson, unparsedText } from "../conditions/unparsed";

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
