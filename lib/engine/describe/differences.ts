import { sameJson, type Json, type Scalar } from "@/lib/base/json";
import { countOf, listSome } from "@/lib/base/text/format";
import { describeJson, describeScalar, quote } from "@/lib/base/text/values";
import type { Condition } from "../conditions/condition";
import { unleashPaths } from "../context/unleash-field";
import { conditionParts, describeCondition } from "./condition";

// Each function here gives clauses that start in lower case, and none when nothing differs.

type Setting = string | null | undefined;

/** A field that may be unset. `place` is empty, or such as " in production". */
export function settingChange(
  noun: string,
  before: Setting,
  after: Setting,
  { place = "", show = String }: { place?: string; show?: (value: string) => string } = {},
): string[] {
  if (!before) return after ? [`set ${noun}${place} to ${show(after)}`] : [];
  if (!after) return [`cleared ${noun}${place} (it was ${show(before)})`];
  if (before === after) return [];
  if (show(before) === show(after)) return [`edited ${noun}${place}`];
  return [`changed ${noun}${place} from ${show(before)} to ${show(after)}`];
}

export function textChange(noun: string, before: Setting, after: Setting): string[] {
  return settingChange(noun, before, after, { show: quote });
}

export function switchChange(before: boolean, after: boolean, on: string, off: string): string[] {
  return before === after ? [] : [after ? on : off];
}

export function jsonChange(noun: string, before: Json, after: Json): string[] {
  if (sameJson(before, after)) return [];
  const [was, is] = [describeJson(before), describeJson(after)];
  return [was === is ? `edited ${noun}` : `changed ${noun} from ${was} to ${is}`];
}

export function logicChange(before: Json | undefined, after: Json | undefined): string[] {
  if (before == null) return after == null ? [] : [`added the JSON Logic ${describeJson(after)}`];
  if (after == null) return [`removed the JSON Logic ${describeJson(before)}`];
  return jsonChange("the JSON Logic", before, after);
}

/** Compares by text, as the operators do. Only what lies between the lists' common start and end can be missing. */
function missingFrom<T extends Scalar>(list: readonly T[], other: readonly T[]): T[] {
  let [start, end] = [0, list.length];
  while (start < end && list[start] === other[start]) start++;
  while (start < end && list[end - 1] === other[other.length - 1 - (list.length - end)]) end--;
  const candidates = list.slice(start, end);
  const missing = new Set(candidates.map(String));
  if (missing.size > 0) for (const item of other) missing.delete(String(item));
  return candidates.filter((item) => missing.has(String(item)));
}

/** `where` names the list, if the noun does not. */
export function memberChanges(
  noun: string,
  before: readonly Scalar[],
  after: readonly Scalar[],
  where = "",
): string[] {
  const clause = (verb: string, preposition: string, items: Scalar[]): string[] => {
    if (items.length === 0) return [];
    const place = where ? ` ${preposition} ${where}` : "";
    return [`${verb} ${countOf(items.length, noun)}${place}: ${listSome(items, describeScalar)}`];
  };
  return [
    ...clause("added", "to", missingFrom(after, before)),
    ...clause("removed", "from", missingFrom(before, after)),
  ];
}

/** The items of each list that have no equal in the other. */
export function unmatched<T>(before: readonly T[], after: readonly T[]): { removed: T[]; added: T[] } {
  const removed = [...before];
  const added = after.filter((item) => {
    const index = removed.findIndex((candidate) => sameJson(candidate, item));
    if (index >= 0) removed.splice(index, 1);
    return index < 0;
  });
  return { removed, added };
}

function sameComparison(a: Condition, b: Condition): boolean {
  return a.operator === b.operator && !a.negate === !b.negate && !a.caseInsensitive === !b.caseInsensitive;
}

function lookupChange(before: Condition, after: Condition): string[] {
  if (before.lookup === after.lookup) return [];
  const where = listSome(unleashPaths(after.attribute).slice(1));
  return [`${after.lookup ? "also looks" : "no longer looks"} for ${after.attribute} in ${where}`];
}

function conditionChange(before: Condition, after: Condition): string[] {
  if (sameJson({ ...before, lookup: null }, { ...after, lookup: null })) return [];
  if (sameComparison(before, after) && Array.isArray(before.value) && Array.isArray(after.value)) {
    const { subject, verb } = conditionParts(after);
    return memberChanges("value", before.value, after.value, `“${subject} ${verb}”`);
  }
  const [was, is] = [describeCondition(before), describeCondition(after)];
  return [was === is ? `edited the condition “${is}”` : `changed the condition “${was}” to “${is}”`];
}

export function conditionChanges(before: readonly Condition[], after: readonly Condition[]): string[] {
  if (before === after) return [];
  const { removed, added } = unmatched(before, after);
  const clauses = added.flatMap((condition) => {
    const candidates = removed.filter(({ attribute }) => attribute === condition.attribute);
    const earlier = candidates.find((candidate) => sameComparison(candidate, condition)) ?? candidates[0];
    if (!earlier) return [`added the condition “${describeCondition(condition)}”`];
    removed.splice(removed.indexOf(earlier), 1);
    return [...conditionChange(earlier, condition), ...lookupChange(earlier, condition)];
  });
  return [
    ...clauses,
    ...removed.map((condition) => `removed the condition “${describeCondition(condition)}”`),
  ];
}

/** The environments that either of two documents mentions. */
export function environmentKeys(...documents: { environments: object }[]): string[] {
  return [...new Set(documents.flatMap(({ environments }) => Object.keys(environments)))].sort();
}
