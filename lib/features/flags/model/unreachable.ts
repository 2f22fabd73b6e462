import { sameJson } from "@/lib/base/json";
import { asNumber, asText } from "@/lib/engine/conditions/coerce";
import type { Condition } from "@/lib/engine/conditions/condition";
import { OPERATOR_INFO } from "@/lib/engine/conditions/operators";
import { ID_ATTRIBUTES } from "@/lib/engine/context/bucketing-id";
import { inEvaluationOrder } from "@/lib/engine/flags/rule";
import type { SnapshotRule } from "@/lib/engine/snapshot/snapshot";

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

/** Every pair of rules is compared, so a long list is made into a set only once. */
type Sets = Map<Condition, ReadonlySet<string | null>>;

function setOf(condition: Condition, sets: Sets): ReadonlySet<string | null> {
  const { value } = condition;
  const texts = sets.get(condition) ?? new Set((Array.isArray(value) ? value : [value]).map(asText));
  sets.set(condition, texts);
  return texts;
}

/** Whether `wide`, in its positive form, holds for every attribute value that `narrow` does. */
function positiveImplies(narrow: Condition, wide: Condition, sets: Sets): boolean {
  const operator = positiveOperator(wide);
  if (operator !== positiveOperator(narrow) || !narrow.caseInsensitive !== !wide.caseInsensitive)
    return false;
  if (operator === "gt" || operator === "gte") return asNumber(narrow.value) >= asNumber(wide.value);
  if (operator === "lt" || operator === "lte") return asNumber(narrow.value) <= asNumber(wide.value);
  if (operator === "is_set") return true;
  const allowed = setOf(wide, sets);
  for (const text of setOf(narrow, sets)) if (text === null || !allowed.has(text)) return false;
  return true;
}

function implies(known: Condition, wanted: Condition, sets: Sets): boolean {
  if (
    known.attribute !== wanted.attribute ||
    known.asImported !== wanted.asImported ||
    known.lookup !== wanted.lookup ||
    isInverted(known) !== isInverted(wanted)
  )
    return false;
  return isInverted(known) ? positiveImplies(wanted, known, sets) : positiveImplies(known, wanted, sets);
}

function isPartial({ rolloutPercentage }: Pick<SnapshotRule, "rolloutPercentage">): boolean {
  return (rolloutPercentage ?? 100) < 100;
}

/** Whether a rule looks meant for the contexts that a split passes on: a plain fallback, or one that asks for them. */
function isForThoseWithoutId(
  { conditions, logic, ...rule }: SnapshotRule,
  { stickyBy }: SnapshotRule,
): boolean {
  if (conditions.length === 0) return logic === undefined && !isPartial(rule) && !rule.variantWeights;
  const ids: readonly string[] = stickyBy ? [stickyBy] : ID_ATTRIBUTES;
  return conditions.some(
    (one) => ids.includes(one.attribute) && positiveOperator(one) === "is_set" && isInverted(one),
  );
}

function shadows(earlier: SnapshotRule, later: SnapshotRule, sets: Sets, givenAnId: boolean): boolean {
  if (isPartial(earlier)) return false;
  // Another tool's bucketing treats a context without an id differently.
  if (earlier.bucketing && (earlier.stickyBy || earlier.variantWeights)) return false;
  // A split passes on the contexts that have no id, which only a rule that needs the same id cannot use.
  const needsSameId =
    (isPartial(later) || later.variantWeights) && later.stickyBy === earlier.stickyBy && !later.bucketing;
  if (earlier.variantWeights && !needsSameId && (!givenAnId || isForThoseWithoutId(later, earlier)))
    return false;
  if (earlier.logic !== undefined && !sameJson(earlier.logic, later.logic)) return false;
  return earlier.conditions.every((wanted) => later.conditions.some((known) => implies(known, wanted, sets)));
}

interface Search {
  /** Considers only the contexts that have the id by which the earlier rule splits. */
  givenAnId?: boolean;
  /** Asked before each pair of rules is compared. If it says no, the search ends. */
  goOn?: () => boolean | Promise<boolean>;
}

/** The rules that can never serve anyone because of one earlier rule. It may miss some, but is never wrong. */
export async function findUnreachableRules(
  rules: readonly SnapshotRule[],
  { givenAnId = false, goOn = () => true }: Search = {},
): Promise<UnreachableRule[]> {
  const sets: Sets = new Map();
  const found: UnreachableRule[] = [];
  const ordered = inEvaluationOrder(rules.map((rule, index) => ({ ...rule, index })));
  for (const [position, rule] of ordered.entries())
    for (const by of ordered.slice(0, position)) {
      if (!(await goOn())) return found;
      if (!shadows(by, rule, sets, givenAnId)) continue;
      found.push({ index: rule.index, ruleId: rule.id, byIndex: by.index, byRuleId: by.id });
      break;
    }
  return found;
}
