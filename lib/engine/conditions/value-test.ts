import { RE2JS } from "re2js";
import type { Scalar } from "@/lib/base/json";
import { LIMITS } from "@/lib/base/limits";
import { isRounded } from "../context/numbers";
import { BadValue } from "./bad-value";
import { compileRanges, parseRange } from "./cidr";
import { asText } from "./coerce";
import type { Condition } from "./condition";
import { OPERATOR_INFO, type PositiveOperator } from "./operators";
import { instantTest, numberTest, unreadable, versionTest } from "./ordering-tests";
import type { ValueTest } from "./predicate";
import { TextSet } from "./text-set";

type Value = Condition["value"];

function single(value: Value, message: string): string {
  const text = asText(value);
  if (text === null) throw new BadValue(message);
  return text;
}

function list(value: Value, message: string): string[] {
  if (!Array.isArray(value)) throw new BadValue(message);
  return value.map((item) => single(item, message));
}

/** Empty text is part of every text, so it would match everyone. */
function fragments(value: Value, message: string): string[] {
  const texts = list(Array.isArray(value) ? value : [value as Scalar], message);
  if (texts.length === 0) throw new BadValue(message);
  const empty = texts.indexOf("");
  if (empty >= 0) throw new BadValue(message, Array.isArray(value) ? empty : undefined);
  return texts;
}

function onText(test: (text: string) => boolean): ValueTest {
  return (actual) => {
    const text = asText(actual);
    return text !== null && test(text);
  };
}

function oneOf(texts: string[]): ValueTest {
  const [only] = texts;
  if (only !== undefined && texts.length === 1) return (actual) => asText(actual) === only;
  const members = new TextSet(texts);
  return (actual) => {
    const text = asText(actual);
    return text !== null && members.has(text);
  };
}

/** Faster than `startsWith` and `endsWith`, which V8 does not inline for a variable part. */
function standsAt(text: string, part: string, offset: number): boolean {
  if (offset < 0 || offset + part.length > text.length) return false;
  for (let i = part.length - 1; i >= 0; i--)
    if (text.charCodeAt(offset + i) !== part.charCodeAt(i)) return false;
  return true;
}

function anyOf(tests: ValueTest[]): ValueTest {
  const [only] = tests;
  if (only && tests.length === 1) return only;
  return (actual, state) => {
    for (const test of tests) if (test(actual, state)) return true;
    return false;
  };
}

function comparingText(
  { caseInsensitive }: Condition,
  texts: string[],
  build: (texts: string[]) => ValueTest,
): ValueTest {
  if (caseInsensitive !== true) return build(texts);
  const test = build(texts.map((text) => text.toLowerCase()));
  return (actual, state) => test(asText(actual)?.toLowerCase(), state);
}

function fragmentTest(condition: Condition, testFor: (part: string) => ValueTest): ValueTest {
  const parts = fragments(condition.value, "Enter the text to look for.");
  return comparingText(condition, parts, (texts) => anyOf(texts.map(testFor)));
}

function regexTest({ value, caseInsensitive }: Condition): ValueTest {
  if (typeof value !== "string" || value === "") throw new BadValue("Enter a regular expression.");
  if (value.length > LIMITS.regexLength) {
    throw new BadValue(`A regular expression has at most ${LIMITS.regexLength} characters.`);
  }
  try {
    const pattern = RE2JS.compile(value, caseInsensitive === true ? RE2JS.CASE_INSENSITIVE : 0);
    return onText((text) => pattern.test(text));
  } catch (error) {
    const cause = (error as Error).message.replace(/^error parsing regexp: /, "");
    throw new BadValue(`This is not a valid RE2 regular expression: ${cause}.`);
  }
}

/** A number that was rounded before it was saved may have been any of the ids that round to it. */
function allowingForRounding({ attribute, value }: Condition, test: ValueTest): ValueTest {
  const values: unknown[] = Array.isArray(value) ? value : [value];
  if (!values.some(isRounded)) return test;
  const rounded = new Set(values.filter(isRounded));
  return (actual, state) =>
    rounded.has(Number(actual)) ? state.warn("rounded_in_rule", attribute) : test(actual, state);
}

function equalityTest(condition: Condition, texts: string[]): ValueTest {
  return allowingForRounding(condition, comparingText(condition, texts, oneOf));
}

function rangesTest(condition: Condition): ValueTest {
  const ranges = list(condition.value, "Enter a list of IP addresses or ranges.").map((text, index) => {
    const range = parseRange(text);
    if (!range) throw new BadValue(`"${text}" is not an IP address or a range such as 10.0.0.0/8.`, index);
    return range;
  });
  const includes = compileRanges(ranges);
  return (actual, state) =>
    includes(asText(actual) ?? "") ?? unreadable(actual, state, "not_an_address", condition);
}

const isSet: ValueTest = (actual) => actual !== undefined && actual !== null;

function scalarOf({ operator, value }: Condition): string {
  return single(value, Array.isArray(value) ? `${operator} takes one value, not a list.` : "Enter a value.");
}

function listOf({ operator, value }: Condition): string[] {
  return list(value, `${operator} takes a list of values.`);
}

/** How each operator's test is built. A negative operator uses its positive's, and the compiler inverts the verdict. */
const VALUE_TESTS: Record<PositiveOperator, (condition: Condition) => ValueTest> = {
  eq: (condition) => equalityTest(condition, [scalarOf(condition)]),
  in: (condition) => equalityTest(condition, listOf(condition)),
  contains: (condition) =>
    fragmentTest(condition, (part) => (actual) => asText(actual)?.includes(part) === true),
  starts_with: (condition) =>
    fragmentTest(condition, (part) => (actual) => standsAt(asText(actual) ?? "", part, 0)),
  ends_with: (condition) =>
    fragmentTest(condition, (part) => (actual) => {
      const text = asText(actual) ?? "";
      return standsAt(text, part, text.length - part.length);
    }),
  regex: regexTest,
  gt: (condition) => numberTest(condition, ["above"]),
  gte: (condition) => numberTest(condition, ["above", "equal"]),
  lt: (condition) => numberTest(condition, ["below"]),
  lte: (condition) => numberTest(condition, ["below", "equal"]),
  before: (condition) => instantTest(condition, "before"),
  after: (condition) => instantTest(condition, "after"),
  semver_eq: (condition) => versionTest(condition, ["equal"]),
  semver_gt: (condition) => versionTest(condition, ["above"]),
  semver_gte: (condition) => versionTest(condition, ["above", "equal"]),
  semver_lt: (condition) => versionTest(condition, ["below"]),
  semver_lte: (condition) => versionTest(condition, ["below", "equal"]),
  in_cidr: rangesTest,
  in_cohort: ({ value }) => {
    if (typeof value !== "string" || value === "") throw new BadValue("Choose a segment.");
    return (member) => member === true;
  },
  is_set: () => isSet,
  flag_variant: ({ value }) => oneOf(fragments(value, "Choose a variant.")),
};

/** Throws `BadValue`. */
export function compileValueTest(condition: Condition): ValueTest {
  return VALUE_TESTS[OPERATOR_INFO[condition.operator].positive](condition);
}

/**
 * Saving compiles each value, so whatever can be saved can be evaluated. A list is only checked, since building its
 * set is slow and cannot fail.
 */
export function checkValue(condition: Condition): void {
  if (OPERATOR_INFO[condition.operator].value === "list") listOf(condition);
  else compileValueTest(condition);
}
