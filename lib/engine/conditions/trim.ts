import type { Scalar } from "@/lib/base/json";
import { trimBlanks } from "@/lib/base/text/blanks";
import type { Condition } from "./condition";
import type { Operator } from "./operators";

/**
 * Which side of a value to trim. A space may be intended in a fragment, as in `ends_with " Inc"`, so a fragment is
 * trimmed only on the side where the whole text starts or ends.
 */
const SIDES: Partial<Record<Operator, "start" | "end" | null>> = {
  starts_with: "start",
  ends_with: "end",
  contains: null,
  not_contains: null,
  regex: null,
};

/** A condition without stray blanks around its values, as `"a, b".split(",")` leaves them. The same one if it has none. */
export function trimCondition(condition: Condition): Condition {
  const { operator, value } = condition;
  const sides = SIDES[operator];
  if (sides === null || value === undefined) return condition;
  // A value of blanks alone stays, or it would come to match every empty attribute.
  const trim = (item: Scalar): Scalar => (typeof item === "string" && trimBlanks(item, sides)) || item;
  if (!Array.isArray(value)) return trim(value) === value ? condition : { ...condition, value: trim(value) };
  return value.every((item) => trim(item) === item) ? condition : { ...condition, value: value.map(trim) };
}

/** The operators that compare text, each with its form that takes a list. */
const LIST_FORMS: Partial<Record<Operator, Operator>> = {
  eq: "in",
  in: "in",
  neq: "not_in",
  not_in: "not_in",
  starts_with: "starts_with",
  ends_with: "ends_with",
};

/** Text is stored with its blanks, since an attribute may really have them, as one from a CHAR column does. */
export function conditionToStore(condition: Condition): Condition {
  return LIST_FORMS[condition.operator] ? condition : trimCondition(condition);
}

/** A condition in which text with stray blanks counts both with them and without. */
export function conditionToServe(condition: Condition): Condition {
  const trimmed = trimCondition(condition);
  const operator = LIST_FORMS[condition.operator];
  if (trimmed === condition || !operator) return trimmed;
  // A value of the wrong shape must stay one.
  const takesList = condition.operator === operator;
  if (Array.isArray(condition.value) ? !takesList : takesList && !SIDES[operator]) return condition;
  const value = [...new Set([condition.value, trimmed.value].flat() as Scalar[])];
  return { ...condition, operator, value };
}

/** The same for a rule, a segment or a boost. */
export function withConditionsToServe<T extends { conditions: Condition[] }>(holder: T): T {
  const conditions = holder.conditions.map(conditionToServe);
  return conditions.every((each, index) => each === holder.conditions[index])
    ? holder
    : { ...holder, conditions };
}
