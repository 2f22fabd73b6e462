import { listSome } from "@/lib/base/text/format";
import { parseRange } from "@/lib/engine/conditions/cidr";
import type { Condition } from "@/lib/engine/conditions/condition";
import { all, Inexact, NOBODY, not, when, type Alternatives, type Test } from "../foreign/match";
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

/** Unleash reads no version in `v1.2.0`, `1.2`, `1.2.0.4` or `2024.01.15`, and we do. */
const FULL_VERSION = String.raw`^(0|[1-9]\d*)(\.(0|[1-9]\d*)){2}([-+]|$)`;

/** A condition on a field of Unleash's context, which may stand under `properties`. */
export function whenField(...parts: Parameters<typeof when>): Alternatives {
  return when(...parts).map((tests) => tests.map((test) => ({ ...test, lookup: "unleash" as const })));
}

export function fieldAmong(
  field: string,
  values: string[],
  operator: Condition["operator"] = "in",
  caseInsensitive = false,
): Alternatives {
  const usable = operator === "in_cidr" ? values.filter((value) => parseRange(value)) : values;
  return usable.length === 0 ? NOBODY : whenField(field, operator, usable, caseInsensitive);
}

/** Unleash passes over an entry that is no address, and so does `fieldAmong`. */
export function addressRemarks(constraints: readonly Constraint[], listed: readonly string[] = []): string[] {
  const bad = [
    ...listed,
    ...constraints.flatMap(({ operator, values }) => (operator === "IN_CIDR" ? values : [])),
  ]
    .map((value) => value.trim())
    .filter((value) => value !== "" && !parseRange(value));
  return bad.length === 0
    ? []
    : [
        `Left out of a list of IP addresses, where Unleash finds no address either: ${listSome(bad, (value) => JSON.stringify(value))}.`,
      ];
}

function toNumber({ contextName, value }: Constraint): number {
  if (value?.trim() && Number.isFinite(Number(value))) return Number(value);
  throw new Inexact(
    `The constraint on "${contextName}" compares with "${value ?? ""}", which is not a number.`,
  );
}

function positive(constraint: Constraint): Alternatives {
  const { contextName: attribute, operator, value } = constraint;
  const values = constraint.values.filter(Boolean).map((item) => item.trim());
  const caseInsensitive = constraint.caseInsensitive ?? false;
  const among = (table: Operators): Condition["operator"] | undefined =>
    Object.hasOwn(table, operator) ? table[operator] : undefined;
  const [list, text, number, date, version] = [LIST, TEXT, NUMBER, DATE, VERSION].map(among);

  // Unleash ignores caseInsensitive on IN and NOT_IN.
  if (list) return fieldAmong(attribute, values, list);
  if (text) return fieldAmong(attribute, values, text, caseInsensitive);
  if (number) return whenField(attribute, number, toNumber(constraint));
  if (operator === "REGEX") return whenField(attribute, "regex", value, caseInsensitive);
  // `eq` compares text, to which 42.0 is not 42.
  if (operator === "NUM_EQ")
    return all(
      whenField(attribute, "gte", toNumber(constraint)),
      whenField(attribute, "lte", toNumber(constraint)),
    );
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
    return all(whenField(attribute, "regex", FULL_VERSION), whenField(attribute, version, value));
  }
  throw new Inexact(`The constraint operator ${operator} has no counterpart here.`);
}

/** Negates several tests with one condition, where `not` would take a rule for each. */
export interface Excluder {
  excluding(name: string, tests: readonly Test[]): Alternatives;
}

export function translateConstraints(constraints: readonly Constraint[], excluder?: Excluder): Alternatives {
  return all(
    ...constraints.map((constraint) => {
      const { contextName, operator, value } = constraint;
      const match = positive(constraint);
      if ((constraint.inverted ?? false) === (operator === "NOT_IN")) return match;
      const [tests = []] = match;
      return excluder && tests.length > 1
        ? excluder.excluding(`${contextName} ${operator} ${value}`, tests)
        : not(match);
    }),
  );
}
