import type { Json } from "@/lib/base/json";
import { SECOND_MS } from "@/lib/base/time";
import type { Condition } from "@/lib/engine/conditions/condition";
import { logicSchema } from "@/lib/engine/conditions/schema";
import { all, any, EVERYONE, Inexact, NOBODY, not, when, type Alternatives } from "../foreign/match";
import { attributeOf, findFlagdOnly, operationOf } from "./logic";

const VERSION_OPERATORS = new Map<Json | undefined, Condition["operator"]>([
  ["=", "semver_eq"],
  ["<", "semver_lt"],
  ["<=", "semver_lte"],
  [">", "semver_gt"],
  [">=", "semver_gte"],
]);
const MIRRORED: Record<string, string> = { "<": ">", "<=": ">=", ">": "<", ">=": "<=" };
const CLOCK = "$flagd.timestamp";
/** 9999-12-31, in seconds. */
const LAST_SECOND = 253_402_214_400;

function contextAttribute(expression: Json | undefined): string | null {
  const attribute = attributeOf(expression);
  return attribute?.startsWith("$") ? null : attribute;
}

/** Text with no spaces around it that no number or boolean equals, so that JSON Logic and our operators agree on it. */
function isWord(value: Json | undefined): value is string {
  if (typeof value !== "string" || value !== value.trim()) return false;
  return Number.isNaN(Number(value)) && value !== "true" && value !== "false";
}

function equality([left, right]: Json[]): Alternatives | null {
  const attribute = contextAttribute(left) ?? contextAttribute(right);
  const word = [left, right].find(isWord);
  return attribute && word !== undefined ? when(attribute, "eq", word) : null;
}

function membership([item, list]: Json[]): Alternatives | null {
  const attribute = contextAttribute(item);
  if (!attribute || !Array.isArray(list) || !list.every(isWord)) return null;
  return list.length === 0 ? NOBODY : when(attribute, "in", list);
}

function version([subject, comparison, target]: Json[]): Alternatives | null {
  const attribute = contextAttribute(subject);
  const parts = typeof target === "object" ? null : /^v?((\d+)(?:\.(\d+))?.*)$/i.exec(String(target));
  if (!attribute || !parts) return null;
  const [, text, major = "", minor = "0"] = parts;
  const operator = VERSION_OPERATORS.get(comparison);
  // Also checks the version, which the ranges below would not.
  const plain = when(attribute, operator ?? "semver_lt", text);
  if (operator) return plain;
  if (comparison === "!=") return any(plain, when(attribute, "semver_gt", text));

  // `-0` is the lowest pre-release, so a range holds every version with the same leading numbers.
  const range = (from: string, to: string): Alternatives =>
    all(when(attribute, "semver_gte", `${from}-0`), when(attribute, "semver_lt", `${to}-0`));
  if (comparison === "^") return range(`${major}.0.0`, `${Number(major) + 1}.0.0`);
  return comparison === "~" ? range(`${major}.${minor}.0`, `${major}.${Number(minor) + 1}.0`) : null;
}

/** flagd's clock counts whole seconds. */
function clock(name: string, [left, right]: Json[]): Alternatives | null {
  const [comparison, seconds] =
    attributeOf(left) === CLOCK ? [name, right] : attributeOf(right) === CLOCK ? [MIRRORED[name], left] : [];
  if (typeof seconds !== "number" || !Number.isInteger(seconds) || seconds < 0 || seconds > LAST_SECOND)
    return null;
  const edge = (comparison === "<" || comparison === ">=" ? seconds : seconds + 1) * SECOND_MS;
  const before = when("$now", "before", new Date(edge).toISOString());
  return comparison?.startsWith("<") ? before : not(before);
}

function comparison(name: string, args: Json[]): Alternatives | null {
  if (name === "sem_ver") return args.length === 3 ? version(args) : null;
  if (Object.hasOwn(MIRRORED, name) && args.length === 3 && attributeOf(args[1]) === CLOCK) {
    const [from, to] = [clock(name, args.slice(0, 2)), clock(name, args.slice(1))];
    return from && to && all(from, to);
  }
  if (args.length !== 2) return null;
  if (Object.hasOwn(MIRRORED, name)) return clock(name, args);
  if (name === "in") return membership(args);
  if (name === "==" || name === "===") return equality(args);
  if (name === "!=" || name === "!==") {
    const equal = equality(args);
    return equal && not(equal);
  }
  const attribute = contextAttribute(args[0]);
  const affix = name === "starts_with" || name === "ends_with";
  return affix && attribute && typeof args[1] === "string" ? when(attribute, name, args[1]) : null;
}

function asLogic(expression: Json): Alternatives {
  const flagdOnly = findFlagdOnly(expression);
  if (flagdOnly) throw new Inexact(`Its targeting uses ${flagdOnly} in a way that has no counterpart here.`);
  const result = logicSchema.safeParse(expression);
  if (!result.success)
    throw new Inexact(`Its targeting is not valid JSON Logic here: ${result.error.issues[0]?.message}`);
  return [[{ logic: expression }]];
}

/**
 * The contexts for which an expression is truthy: as conditions where those mean the same, and otherwise as JSON
 * Logic.
 */
export function translateCondition(expression: Json): Alternatives {
  if (typeof expression !== "object" || expression === null) return expression ? EVERYONE : NOBODY;
  const operation = operationOf(expression);
  const [first] = operation?.args ?? [];
  if (!operation || first === undefined) return asLogic(expression);

  const { name, args } = operation;
  if (name === "and") return all(...args.map(translateCondition));
  if (name === "!!") return translateCondition(first);
  // Taking these apart multiplies rules, so it is done only to reach flagd's own operations.
  if (name === "or" && findFlagdOnly(args)) return any(...args.map(translateCondition));
  if (name === "!" && (findFlagdOnly(first) || operationOf(first)?.name === "in"))
    return not(translateCondition(first));
  return comparison(name, args) ?? asLogic(expression);
}
