import { asNumber, asText } from "../conditions/coerce";
import { OPERATOR_INFO } from "../conditions/operators";
import { sameJson } from "../json";
import type { Condition } from "../schema/condition";
import type { SnapshotRule } from "../snapshot/snapshot";
import { inEvaluationOrder } from "./rule";

export interface UnreachableRule {
  /** Positions are in the list that was passed in. */
  index: number;
  ruleId: string;
  /** The earlier rule that takes every context that this one could match. */
  byIndex: number;
  byRuleId: string;
}

function isInverted({ operator, negate }: Condition): boolean {
  return OPERATOR_INFO[operator].negative !== (negate === true);
}

/** `eq` is `in` with one value. */
function positiveOperator({ operator }: Condition): string {
  const { positive } = OPERATOR_INFO[operator];
  return positive === "eq" ? "in" : positive;
}

function textsOf({ value }: Condition): (string | null)[] {
  return (Array.isArray(value) ? value : [value]).map(asText);
}

/** Whether `wide`, in its positive form, holds for every attribute value that `narrow` does. */
function positiveImplies(narrow: Condition, wide: Condition): boolean {
  const operator = positiveOperator(wide);
  if (operator !== positiveOperator(narrow) || !narrow.caseInsensitive !== !wide.caseInsensitive)
    return false;
  if (operator === "gt" || operator === "gte") return asNumber(narrow.value) >= asNumber(wide.value);
  if (operator === "lt" || operator === "lte") return asNumber(narrow.value) <= asNumber(wide.value);
  if (operator === "is_set") return true;
  const allowed = new Set(textsOf(wide));
  return textsOf(narrow).every((text) => text !== null && allowed.has(text));
}

function implies(known: Condition, wanted: Condition): boolean {
  if (known.attribute !== wanted.attribute || isInverted(known) !== isInverted(wanted)) return false;
  return isInverted(known) ? positiveImplies(wanted, known) : positiveImplies(known, wanted);
}

function isPartial({ rolloutPercentage }: SnapshotRule): boolean {
  return (rolloutPercentage ?? 100) < 100;
}

function shadows(earlier: SnapshotRule, later: SnapshotRule): boolean {
  if (isPartial(earlier)) return false;
  // A split passes on the contexts that have no id, which only a rule that needs the same id cannot use.
  const needsSameId = (isPartial(later) || later.variantWeights) && later.stickyBy === earlier.stickyBy;
  if (earlier.variantWeights && !needsSameId) return false;
  if (earlier.logic !== undefined && !sameJson(earlier.logic, later.logic)) return false;
  return earlier.conditions.every((wanted) => later.conditions.some((known) => implies(known, wanted)));
}

/** The rules that can never serve anyone because of one earlier rule. It may miss some, but is never wrong. */
export function findUnreachableRules(rules: readonly SnapshotRule[]): UnreachableRule[] {
  const ordered = inEvaluationOrder(rules.map((rule, index) => ({ ...rule, index })));
  return ordered.flatMap((rule, position) => {
    const by = ordered.slice(0, position).find((earlier) => shadows(earlier, rule));
    return by ? { index: rule.index, ruleId: rule.id, byIndex: by.index, byRuleId: by.id } : [];
  });
}
