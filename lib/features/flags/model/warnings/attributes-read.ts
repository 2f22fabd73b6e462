import { isRecord, type Json } from "@/lib/base/json";
import type { Condition } from "@/lib/engine/conditions/condition";
import { OPERATOR_INFO } from "@/lib/engine/conditions/operators";
import { takesOnlyShare, type CheckedRule } from "./rule-sets";

/** Inside these, all but the first argument read a list's item, and not the context. */
const OVER_ITEMS = ["map", "filter", "reduce", "all", "none", "some"];

/** The attributes that JSON Logic reads. Null stands for one whose name is computed. */
export function attributesInLogic(logic: Json | undefined): (string | null)[] {
  if (Array.isArray(logic)) return logic.flatMap(attributesInLogic);
  if (!isRecord(logic)) return [];
  return Object.entries(logic).flatMap(([operator, operands]) => {
    const first = Array.isArray(operands) ? operands[0] : operands;
    if (operator === "var") return typeof first === "string" && first !== "" ? first : null;
    if (operator === "missing" || operator === "missing_some") return null;
    return attributesInLogic(OVER_ITEMS.includes(operator) ? first : operands);
  });
}

export function isUnfinished({ attribute, operator, value }: Condition): boolean {
  const info = OPERATOR_INFO[operator];
  return (info.value !== "none" && value === undefined) || (info.attribute !== "none" && attribute === "");
}

export interface AttributeRead extends Pick<Condition, "attribute" | "lookup"> {
  /** Its condition is still being written. */
  unfinished?: boolean;
}

export function attributesRead(rule: CheckedRule): AttributeRead[] {
  const { conditions, logic, stickyBy, bucketing } = rule;
  return [
    ...conditions
      .filter(({ attribute, operator }) => OPERATOR_INFO[operator].attribute === "path" && attribute !== "")
      .map((each) => ({ attribute: each.attribute, lookup: each.lookup, unfinished: isUnfinished(each) })),
    ...attributesInLogic(logic).flatMap((attribute) => (attribute === null ? [] : { attribute })),
    // Another tool's bucketing has its own names for ids, and its own fallbacks.
    ...(stickyBy && !bucketing && takesOnlyShare(rule) ? [{ attribute: stickyBy }] : []),
  ];
}
