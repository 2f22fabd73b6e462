import type { Json, Scalar } from "@/lib/base/json";
import { listSome } from "@/lib/base/text/format";
import { describeJson, describeScalar } from "@/lib/base/text/values";
import type { Condition } from "../conditions/condition";
import { OPERATOR_INFO, type Operator } from "../conditions/operators";

// A negated comparison is not its opposite: "is not less than" also holds when the attribute is missing.
const VERBS: Record<Operator, readonly [plain: string, negated: string]> = {
  eq: ["is", "is not"],
  neq: ["is not", "is"],
  in: ["is one of", "is not one of"],
  not_in: ["is not one of", "is one of"],
  contains: ["contains", "does not contain"],
  not_contains: ["does not contain", "contains"],
  starts_with: ["starts with", "does not start with"],
  ends_with: ["ends with", "does not end with"],
  regex: ["matches the pattern", "does not match the pattern"],
  gt: ["is greater than", "is not greater than"],
  gte: ["is at least", "is not at least"],
  lt: ["is less than", "is not less than"],
  lte: ["is at most", "is not at most"],
  before: ["is before", "is not before"],
  after: ["is after", "is not after"],
  semver_eq: ["is version", "is not version"],
  semver_gt: ["is newer than version", "is not newer than version"],
  semver_gte: ["is at least version", "is not at least version"],
  semver_lt: ["is older than version", "is not older than version"],
  semver_lte: ["is at most version", "is not at most version"],
  in_cidr: ["is in the IP range", "is not in the IP range"],
  in_cohort: ["is in segment", "is not in segment"],
  not_in_cohort: ["is not in segment", "is in segment"],
  is_set: ["is set", "is not set"],
  is_not_set: ["is not set", "is set"],
  flag_variant: ["serves", "does not serve"],
};

export function operatorVerb(operator: Operator, negate = false): string {
  return VERBS[operator][negate ? 1 : 0];
}

/** A condition's sentence in pieces, for a view that styles each. */
export interface ConditionParts {
  subject: string;
  verb: string;
  values: readonly Scalar[];
  /** Empty, or what qualifies the whole comparison. */
  suffix: string;
}

function subjectOf({ operator, attribute }: Condition): string {
  const { attribute: holds } = OPERATOR_INFO[operator];
  if (holds === "none") return "the context";
  if (holds === "flag") return `flag ${attribute}`;
  return attribute === "$now" ? "the time" : attribute;
}

export function conditionValues({ value }: Pick<Condition, "value">): readonly Scalar[] {
  if (value === undefined) return [];
  return Array.isArray(value) ? value : [value];
}

export function conditionParts(condition: Condition): ConditionParts {
  const { operator, negate, caseInsensitive } = condition;
  const takesValue = OPERATOR_INFO[operator].value !== "none";
  const values = takesValue ? conditionValues(condition) : [];
  const verb = operatorVerb(operator, negate);
  const anyOf = values.length > 1 && !verb.endsWith("one of");
  const emptyList = takesValue && values.length === 0 ? " (no values)" : "";
  return {
    subject: subjectOf(condition),
    verb: anyOf ? `${verb} any of` : verb + emptyList,
    values,
    suffix: caseInsensitive ? "(ignoring case)" : "",
  };
}

/** `user.plan is one of pro, team` */
export function describeCondition(condition: Condition): string {
  const { subject, verb, values, suffix } = conditionParts(condition);
  // Quoting would double a pattern's backslashes.
  const shown = condition.operator === "regex" ? values.join(", ") : listSome(values, describeScalar);
  return [subject, verb, shown, suffix].filter(Boolean).join(" ");
}

/** All that must hold, joined by "and". Empty when there is nothing. */
export function describeConditions(conditions: readonly Condition[], logic?: Json): string {
  const clauses = conditions.map(describeCondition);
  if (logic != null) clauses.push(`the JSON Logic ${describeJson(logic)} holds`);
  return clauses.join(" and ");
}
