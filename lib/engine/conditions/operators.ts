/**
 * A name that is added here does not compile until it has words (`VERBS`), and either negates another operator
 * (`NEGATES`) or has a value shape (`VALUE_SHAPES`) and a test (`VALUE_TESTS`).
 */
export const OPERATORS = [
  "eq",
  "neq",
  "in",
  "not_in",
  "contains",
  "not_contains",
  "starts_with",
  "ends_with",
  "regex",
  "gt",
  "gte",
  "lt",
  "lte",
  "before",
  "after",
  "semver_eq",
  "semver_gt",
  "semver_gte",
  "semver_lt",
  "semver_lte",
  "in_cidr",
  "in_cohort",
  "not_in_cohort",
  "is_set",
  "is_not_set",
  // The attribute is another flag's key, and the value is one of its variant keys or a list of them.
  "flag_variant",
] as const;

export type Operator = (typeof OPERATORS)[number];

export type ValueShape =
  | "scalar"
  | "list"
  /** One text, or a list of which any may match. */
  | "text"
  | "regex"
  | "number"
  | "instant"
  | "version"
  | "ranges"
  | "segment"
  /** One variant key, or a list of them. */
  | "variants"
  | "none";

export interface OperatorInfo {
  value: ValueShape;
  /** What the condition's `attribute` holds. */
  attribute: "path" | "flag" | "none";
  /** Whether `caseInsensitive` has an effect. */
  caseInsensitive: boolean;
  /** A negative operator is the negation of its positive, so it matches a missing attribute. */
  negative: boolean;
  /** The operator itself, unless it is negative. */
  positive: PositiveOperator;
}

const NEGATES = {
  neq: "eq",
  not_in: "in",
  not_contains: "contains",
  not_in_cohort: "in_cohort",
  is_not_set: "is_set",
} as const satisfies Partial<Record<Operator, Operator>>;

export type PositiveOperator = Exclude<Operator, keyof typeof NEGATES>;

const VALUE_SHAPES: Record<PositiveOperator, ValueShape> = {
  eq: "scalar",
  in: "list",
  contains: "text",
  starts_with: "text",
  ends_with: "text",
  regex: "regex",
  gt: "number",
  gte: "number",
  lt: "number",
  lte: "number",
  before: "instant",
  after: "instant",
  semver_eq: "version",
  semver_gt: "version",
  semver_gte: "version",
  semver_lt: "version",
  semver_lte: "version",
  in_cidr: "ranges",
  in_cohort: "segment",
  is_set: "none",
  flag_variant: "variants",
};

function isNegative(operator: Operator): operator is keyof typeof NEGATES {
  return operator in NEGATES;
}

function infoOf(operator: Operator): OperatorInfo {
  const positive = isNegative(operator) ? NEGATES[operator] : operator;
  const value = VALUE_SHAPES[positive];
  return {
    value,
    attribute: value === "segment" ? "none" : value === "variants" ? "flag" : "path",
    caseInsensitive: ["scalar", "list", "text", "regex"].includes(value),
    negative: isNegative(operator),
    positive,
  };
}

export const OPERATOR_INFO = Object.fromEntries(
  OPERATORS.map((operator) => [operator, infoOf(operator)]),
) as Readonly<Record<Operator, OperatorInfo>>;

/** A snapshot from a newer server may hold operators that this code does not know. */
export function isOperator(text: unknown): text is Operator {
  return typeof text === "string" && Object.hasOwn(OPERATOR_INFO, text);
}
