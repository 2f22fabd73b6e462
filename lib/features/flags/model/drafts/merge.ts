import { sameJson } from "@/lib/base/json";
import { inEvaluationOrder } from "@/lib/engine/flags/rule";
import type { Rule, Variant } from "@/lib/engine/snapshot/rule-schema";
import type { Flag, FlagEnvironment } from "../flag";
import { applyDraft, findConflicts, readPart, redraft, type FlagDraft, type PartEdit } from "./flag-draft";
import { prioritise } from "./rule-order";

// Three-way merges. Each keeps their change unless mine touches the same thing.

function mergeValue<T>(base: T, mine: T, theirs: T): T {
  return sameJson(base, mine) ? theirs : mine;
}

function mergeFields<T extends object>(base: T, mine: T, theirs: T): T {
  const keys = Object.keys({ ...base, ...mine, ...theirs }) as (keyof T)[];
  return Object.fromEntries(keys.map((key) => [key, mergeValue(base[key], mine[key], theirs[key])])) as T;
}

/** Their order, unless I reordered. What only the other side has goes after its neighbour there. */
function mergeOrder(base: string[], mine: string[], theirs: string[]): string[] {
  const reordered = !sameJson(
    base.filter((id) => mine.includes(id)),
    mine.filter((id) => base.includes(id)),
  );
  const [leading, other] = reordered ? [mine, theirs] : [theirs, mine];
  const order = [...leading];
  other.forEach((id, index) => {
    if (!order.includes(id))
      order.splice(index === 0 ? 0 : order.indexOf(other[index - 1] as string) + 1, 0, id);
  });
  return order;
}

function mergeItems<T>(
  lists: [base: T[], mine: T[], theirs: T[]],
  idOf: (item: T) => string,
  mergeItem: (base: T, mine: T, theirs: T) => T,
): T[] {
  const [baseIds = [], myIds = [], theirIds = []] = lists.map((list) => list.map(idOf));
  return mergeOrder(baseIds, myIds, theirIds).flatMap((id) => {
    const [base, mine, theirs] = lists.map((list) => list.find((item) => idOf(item) === id));
    const merged = base && mine && theirs ? mergeItem(base, mine, theirs) : mergeValue(base, mine, theirs);
    return merged === undefined ? [] : [merged];
  });
}

function mergeRule(base: Rule, mine: Rule, theirs: Rule): Rule {
  // A rule has a variant or weights, never both, so they change together.
  const serving = ({ variantKey, variantWeights }: Rule): Partial<Rule> => ({ variantKey, variantWeights });
  return { ...mergeFields(base, mine, theirs), ...mergeValue(serving(base), serving(mine), serving(theirs)) };
}

function mergeEnvironment(
  base: FlagEnvironment,
  mine: FlagEnvironment,
  theirs: FlagEnvironment,
): FlagEnvironment {
  const listed = ({ rules }: FlagEnvironment): Rule[] =>
    inEvaluationOrder(rules).map((rule) => ({ ...rule, priority: 0 }));
  const rules = mergeItems([listed(base), listed(mine), listed(theirs)], ({ id }) => id, mergeRule);
  return { ...mergeFields(base, mine, theirs), rules: prioritise(rules) };
}

function mergePart(edit: PartEdit, theirs: unknown): unknown {
  const sides = [edit.before, edit.after, theirs];
  if ("environment" in edit) return mergeEnvironment(...(sides as Parameters<typeof mergeEnvironment>));
  if (edit.field === "variants")
    return mergeItems(sides as [Variant[], Variant[], Variant[]], ({ key }) => key, mergeFields);
  if (edit.field === "tags") return mergeItems(sides as [string[], string[], string[]], String, mergeValue);
  return edit.after;
}

/** Moves a draft on top of what others have saved meanwhile. Where both changed one thing, the draft's wins. */
export function rebaseDraft(stored: Flag, draft: FlagDraft): FlagDraft {
  const conflicts = findConflicts(stored, draft);
  const merged = draft.map((edit) =>
    conflicts.includes(edit) ? { ...edit, after: mergePart(edit, readPart(stored, edit)) } : edit,
  );
  return redraft(stored, [], applyDraft(stored, merged));
}
