import { sameJson } from "@/lib/base/json";
import { capitalise, countOf, truncate } from "@/lib/base/text/format";
import { quote } from "@/lib/base/text/values";
import { declarationOf, type Edit, type Kinds } from "./configuration";
import type { CommonFields } from "./kind";

const LONGEST_SUMMARY_CLAUSE = 160;

function nameOf({ kind, key }: Edit, { name }: CommonFields): string {
  return `the ${kind} ${key}${name && name !== key ? ` (${quote(name)})` : ""}`;
}

function clausesOf(kinds: Kinds, edit: Edit): string[] {
  const { before, after } = edit;
  const { describeChanges, describeContents, unnamed } = declarationOf(kinds, edit.kind);
  if (before && after) {
    const clauses = describeChanges(before, after);
    if (clauses.length > 0 || sameJson(before, after)) return clauses;
    return ["changed only how it is stored, such as the order of a list"];
  }
  if (after) return [unnamed?.created(after) ?? `created ${nameOf(edit, after)}`, ...describeContents(after)];
  return before ? [unnamed?.deleted(before) ?? `deleted ${nameOf(edit, before)}`] : [];
}

/** What people call the edited document: its key, unless that is generated. */
export function labelOf(kinds: Kinds, { kind, key, before, after }: Edit): string {
  const document = after ?? before;
  return (document && declarationOf(kinds, kind).unnamed?.label(document)) ?? key;
}

/**
 * The difference in plain words, one line for each change, and none only when nothing differs. The lines of a
 * creation or deletion name the document; those of an update leave that to their heading.
 */
export function describeEdit(kinds: Kinds, edit: Edit): string[] {
  return clausesOf(kinds, edit).map(capitalise);
}

/** One line that names the document: `Flag new-checkout: turned on in production, and 2 more changes` */
export function summariseEdit(kinds: Kinds, edit: Edit): string {
  const clauses = clausesOf(kinds, edit);
  const { blank, unnamed } = declarationOf(kinds, edit.kind);
  // Where a document appears with its first setting, that setting is the news.
  if (blank && !edit.before && clauses.length > 1) clauses.shift();
  else if (!edit.before || !edit.after) return capitalise(clauses[0] ?? "nothing changed");

  const subject = (edit.before && unnamed?.title(edit.before)) ?? `${capitalise(edit.kind)} ${edit.key}`;
  const [first = "nothing changed", ...others] = clauses;
  const more = others.length > 0 ? `, and ${countOf(others.length, "more change")}` : "";
  return `${subject}: ${truncate(first, LONGEST_SUMMARY_CLAUSE)}${more}`;
}
