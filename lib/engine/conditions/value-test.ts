import { RE2JS } from "re2js";
import type { Scalar } from "@/lib/base/json";
import { LIMITS } from "@/lib/base/limits";
import { isRounded } from "../context/numbers";
import { BadValue } from "./bad-value";
import { compileRanges, parseRange } from "./cidr";
import { asText } from "./coerce";
import type { Condition } from "./condition";
import { OPERATOR_INFO } from "./operators";
import { instantTest, numberTest, unread, versionTest } from "./ordering-tests";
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

const FRAGMENT_TESTS = {
  contains: (part) => (actual) => asText(actual)?.includes(part) === true,
  starts_with: (part) => (actual) => standsAt(asText(actual) ?? "", part, 0),
  ends_with: (part) => (actual) => {
    const text = asText(actual) ?? "";
    return standsAt(text, part, text.length - part.length);
  },
} satisfies Record<string, (part: string) => ValueTest>;

function anyOf(tests: ValueTest[]): ValueTest {
  const [only] = tests;
  if (only && tests.length === 1) return only;
  return (actual, state) => {
    for (const test of tests) if (test(actual, state)) return true;
    return false;
  };
}

function comparingText(
  texts: string[],
  ignoreCase: boolean,
  build: (texts: string[]) => ValueTest,
): ValueTest {
  if (!ignoreCase) return build(texts);
  const test = build(texts.map((text) => text.toLowerCase()));
  return (actual, state) => test(asText(actual)?.toLowerCase(), state);
}

function regexTest(value: Value, ignoreCase: boolean): ValueTest {
  if (typeof value !== "string" || value === "") throw new BadValue("Enter a regular expression.");
  if (value.length > LIMITS.regexLength) {
    throw new BadValue(`A regular expression has at most ${LIMITS.regexLength} characters.`);
  }
  try {
    const pattern = RE2JS.compile(value, ignoreCase ? RE2JS.CASE_INSENSITIVE : 0);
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

function rangesTest(condition: Condition): ValueTest {
  const ranges = list(condition.value, "Enter a list of IP addresses or ranges.").map((text, index) => {
    const range = parseRange(text);
    if (!range) throw new BadValue(`"${text}" is not an IP address or a range such as 10.0.0.0/8.`, index);
    return range;
  });
  const includes = compileRanges(ranges);
  return (actual, state) =>
    includes(asText(actual) ?? "") ?? unread(actual, state, "not_an_address", condition);
}

const isSet: ValueTest = (actual) => actual !== undefined && actual !== null;

function listOf({ operator, value }: Condition): string[] {
  return list(value, `${operator} takes a list of values.`);
}

/** Saving calls this, so whatever can be saved can be evaluated. It spares only the building of a list's set. */
export function checkValue(condition: Condition): void {
  if (OPERATOR_INFO[condition.operator].value === "list") listOf(condition);
  else compileValueTest(condition);
}

/** Throws `BadValue`. */
export function compileValueTest(condition: Condition): ValueTest {
  const { operator, value, caseInsensitive } = condition;
  const { positive, value: shape } = OPERATOR_INFO[operator];
  const ignoreCase = caseInsensitive === true;
  switch (shape) {
    case "scalar": {
      const message = Array.isArray(value) ? `${operator} takes one value, not a list.` : "Enter a value.";
      return allowingForRounding(condition, comparingText([single(value, message)], ignoreCase, oneOf));
    }
    case "list":
      return allowingForRounding(condition, comparingText(listOf(condition), ignoreCase, oneOf));
    case "text":
      return comparingText(fragments(value, "Enter the text to look for."), ignoreCase, (parts) =>
        anyOf(parts.map(FRAGMENT_TESTS[positive as keyof typeof FRAGMENT_TESTS])),
      );
    case "regex":
      return regexTest(value, ignoreCase);
    case "number":
      return numberTest(condition);
    case "instant":
      return instantTest(condition);
    case "version":
      return versionTest(condition);
    case "ranges":
      return rangesTest(condition);
    case "variants":
      return oneOf(fragments(value, "Choose a variant."));
    case "segment":
      if (typeof value !== "string" || value === "") throw new BadValue("Choose a segment.");
      return (member) => member === true;
    case "none":
      return isSet;
  }
}
