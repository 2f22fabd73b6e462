import type { Condition } from "../../schema/condition";
import { all, Inexact, NOBODY, not, when, type Match } from "../foreign/match";
import type { Constraint } from "./file";

type Operators = Partial<Record<string, Condition["operator"]>>;

const LIST: Operators = { IN: "in", NOT_IN: "in", IN_CIDR: "in_cidr" };
const TEXT: Operators = {
  STR_CONTAINS: "contains",
  STR_STARTS_WITH: "starts_with",
  STR_ENDS_WITH: "ends_with",
};
const NUMBER: Operators = { NUM_GT: "gt", NUM_GTE: "gte", NUM_LT: "lt", NUM_LTE: "lte" };
const DATE: Operators = { DATE_AFTER: "after", DATE_BEFORE: "before" };
const VERSION: Operators = {
  SEMVER_EQ: "semver_eq",
  SEMVER_GT: "semver_gt",
  SEMVER_GTE: "semver_gte",
  SEMVER_LT: "semver_lt",
  SEMVER_LTE: "semver_lte",
};

/** Unleash reads no version in `v1.2.0` or `1.2`, and we do. */
const FULL_VERSION = String.raw`^\d+\.\d+\.\d+`;

export function oneOf(
  attribute: string,
  values: string[],
  operator: Condition["operator"] = "in",
  caseInsensitive = false,
): Match {
  return values.length === 0 ? NOBODY : when(attribute, operator, values, caseInsensitive);
}

function toNumber({ contextName, value }: Constraint): number {
  if (value?.trim() && Number.isFinite(Number(value))) return Number(value);
  throw new Inexact(
    `The constraint on "${contextName}" compares with "${value ?? ""}", which is not a number.`,
  );
}

function positive(constraint: Constraint): Match {
  const { contextName: attribute, operator, value } = constraint;
  const values = constraint.values.filter(Boolean).map((item) => item.trim());
  const caseInsensitive = constraint.caseInsensitive ?? false;
  const among = (table: Operators): Condition["operator"] | undefined =>
    Object.hasOwn(table, operator) ? table[operator] : undefined;
  const [list, text, number, date, version] = [LIST, TEXT, NUMBER, DATE, VERSION].map(among);

  // Unleash ignores caseInsensitive on IN and NOT_IN.
  if (list) return oneOf(attribute, values, list);
  if (text) return oneOf(attribute, values, text, caseInsensitive);
  if (number) return when(attribute, number, toNumber(constraint));
  if (operator === "REGEX") return when(attribute, "regex", value, caseInsensitive);
  // `eq` compares text, to which 42.0 is not 42.
  if (operator === "NUM_EQ")
    return all(when(attribute, "gte", toNumber(constraint)), when(attribute, "lte", toNumber(constraint)));
  if (date) {
    if (attribute === "currentTime") return when("$now", date, value);
    throw new Inexact(
      `It compares "${attribute}" with a date. Unleash's Node SDK compares the clock there instead.`,
    );
  }
  if (version) {
    if (!new RegExp(FULL_VERSION).test(value ?? ""))
      throw new Inexact(
        `The constraint on "${attribute}" compares with "${value ?? ""}", which is not a full version.`,
      );
    return all(when(attribute, "regex", FULL_VERSION), when(attribute, version, value));
  }
  throw new Inexact(`The constraint operator ${operator} has no counterpart here.`);
}

export function translateConstraints(constraints: readonly Constraint[]): Match {
  return all(
    ...constraints.map((constraint) => {
      const inverted = (constraint.inverted ?? false) !== (constraint.operator === "NOT_IN");
      return inverted ? not(positive(constraint)) : positive(constraint);
    }),
  );
}
