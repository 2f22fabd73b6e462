import { readBound } from "@/components/forms/unparsed";
import type { Condition } from "@/lib/engine/conditions/condition";
import { OPERATOR_INFO, OPERATORS, type Operator, type ValueShape } from "@/lib/engine/conditions/operators";
import { NOW } from "@/lib/engine/context/attribute";
import { conditionValues } from "@/lib/engine/describe/condition";

/** An operator and its `negate`, as one choice in a list. */
export type Comparison = Operator | `!${Operator}`;

/** The operator that means the opposite, if there is one. */
export function oppositeOf(operator: Operator): Operator | undefined {
  const { positive } = OPERATOR_INFO[operator];
  return OPERATORS.find((other) => other !== operator && OPERATOR_INFO[other].positive === positive);
}

export function comparisonOf({ operator, negate }: Condition): Comparison {
  return negate ? (oppositeOf(operator) ?? `!${operator}`) : operator;
}

export function splitComparison(comparison: Comparison): [operator: Operator, negate: boolean] {
  return [comparison.replace("!", "") as Operator, comparison.startsWith("!")];
}

/** Whether a context that lacks the attribute satisfies the condition, in a way that may surprise. */
export function matchesMissing({ operator, negate, attribute }: Condition): boolean {
  const info = OPERATOR_INFO[operator];
  return (
    info.attribute === "path" &&
    info.value !== "none" &&
    attribute !== NOW &&
    info.negative !== Boolean(negate)
  );
}

const LIST_SHAPES: readonly ValueShape[] = ["list", "text", "ranges"];
const FREE_SHAPES: readonly ValueShape[] = [...LIST_SHAPES, "scalar", "regex", "number", "version"];

function convertedValue(condition: Condition, to: ValueShape): Condition["value"] {
  const from = OPERATOR_INFO[condition.operator].value;
  if (from === to) return condition.value;
  const values = FREE_SHAPES.includes(from) && FREE_SHAPES.includes(to) ? conditionValues(condition) : [];
  if (LIST_SHAPES.includes(to)) return values.length > 0 ? values.map(String) : undefined;
  if (values.length !== 1) return undefined;
  const text = String(values[0]);
  return to === "number" ? readBound(text) : text;
}

/** Changes how a condition compares, and keeps what was typed where it still makes sense. */
export function withComparison(condition: Condition, comparison: Comparison): Condition {
  const [operator, negate] = splitComparison(comparison);
  const info = OPERATOR_INFO[operator];
  return {
    attribute: info.attribute === OPERATOR_INFO[condition.operator].attribute ? condition.attribute : "",
    operator,
    value: convertedValue(condition, info.value),
    caseInsensitive: (info.caseInsensitive && condition.caseInsensitive) || undefined,
    negate: negate || undefined,
    lookup: info.attribute === "path" ? condition.lookup : undefined,
  };
}
