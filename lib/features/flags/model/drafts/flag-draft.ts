import { sameJson } from "@/lib/base/json";
import { inEvaluationOrder } from "@/lib/engine/flags/rule";
import type { Flag, FlagEnvironment } from "../flag";
import { flagEnvironment } from "../flag-environment";

export const DRAFT_FIELDS = [
  "name",
  "description",
  "tags",
  "owner",
  "clientVisible",
  "variants",
  "floatValues",
  "defaultVariantKey",
] as const;
export type DraftField = (typeof DRAFT_FIELDS)[number];

/** What is edited, and can conflict, as a whole: one field of a flag, or one of its environments. */
export type Part = { field: DraftField } | { environment: string };

/** `before` is the part as its editor first saw it, and so serves as its version. */
export type PartEdit = Part & { before: unknown; after: unknown };

/** Unsaved edits. They are applied on top of the latest stored flag, so others' changes to other parts stay visible. */
export type FlagDraft = readonly PartEdit[];

export function partName(part: Part): string {
  return "field" in part ? part.field : part.environment;
}

/** The kill switch belongs to no part: no draft sets it, lifts it or conflicts with it. */
export function readPart(flag: Flag, part: Part): unknown {
  // A field that is left out reads as null, which survives the trip to the server.
  return "field" in part
    ? (flag[part.field] ?? null)
    : { ...flagEnvironment(flag, part.environment), killSwitch: false };
}

function writePart(flag: Flag, part: Part, value: unknown): Flag {
  if ("field" in part) return { ...flag, [part.field]: value };
  const { killSwitch } = flagEnvironment(flag, part.environment);
  const setting = { ...(value as FlagEnvironment), killSwitch };
  return { ...flag, environments: { ...flag.environments, [part.environment]: setting } };
}

export function applyDraft(flag: Flag, draft: FlagDraft, side: "before" | "after" = "after"): Flag {
  return draft.reduce((result, edit) => writePart(result, edit, edit[side]), flag);
}

/** An environment without the differences that change nothing, such as the numbers behind the order of rules. */
function meaningOf(setting: FlagEnvironment): unknown {
  const rules = inEvaluationOrder(setting.rules).map(({ priority, ...rule }) => ({
    ...rule,
    rolloutPercentage: rule.rolloutPercentage ?? 100,
  }));
  return { ...setting, rules };
}

export function samePart(part: Part, a: unknown, b: unknown): boolean {
  if ("field" in part) return sameJson(a, b);
  return sameJson(meaningOf(a as FlagEnvironment), meaningOf(b as FlagEnvironment));
}

/** The draft that turns `stored` into `wanted`. A part that `draft` edits already keeps its first `before`. */
export function redraft(stored: Flag, draft: FlagDraft, wanted: Flag): FlagDraft {
  const base = applyDraft(stored, draft, "before");
  const parts: Part[] = [
    ...DRAFT_FIELDS.map((field) => ({ field })),
    ...Object.keys({ ...base.environments, ...wanted.environments }).map((environment) => ({ environment })),
  ];
  return parts
    .map((part) => ({ ...part, before: readPart(base, part), after: readPart(wanted, part) }))
    .filter((edit) => !samePart(edit, edit.before, edit.after));
}

/** The edits whose part someone else has changed since, to something else. */
export function findConflicts(stored: Flag, draft: FlagDraft): FlagDraft {
  return draft.filter((edit) => {
    const current = readPart(stored, edit);
    return !sameJson(current, edit.before) && !sameJson(current, edit.after);
  });
}
