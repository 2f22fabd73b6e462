import { RE2JS } from "re2js";
import type { Scope } from "../context/scope";
import type { Scalar } from "../json";
import { LIMITS } from "../limits";
import type { Condition } from "../schema/condition";
import { compileRanges, parseRange } from "./cidr";
import { asInstant, asNumber, asText, parseInstant } from "./coerce";
import { NOW, OPERATOR_INFO, type Operator } from "./operators";
import { compareToVersion, parseVersion } from "./semver";
import { TextSet } from "./text-set";

/** An operator's positive form with its value built in, applied to one attribute value or list element. */
export type ValueTest = (actual: unknown, scope: Scope) => boolean;

/** A condition's value does not have its operator's shape. The message is for the person who wrote it. */
export class BadValue extends Error {
  constructor(
    message: string,
    /** The list item at fault. */
    readonly index?: number,
  ) {
    super(message);
  }
}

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
  return (actual, scope) => {
    for (const test of tests) if (test(actual, scope)) return true;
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
  return (actual, scope) => test(asText(actual)?.toLowerCase(), scope);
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

function numberTest(operator: Operator, value: Value): ValueTest {
  const bound = asNumber(value);
  if (!Number.isFinite(bound)) throw new BadValue("Enter a number, such as 42 or 0.5.");
  if (operator === "gt") return (actual) => asNumber(actual) > bound;
  if (operator === "gte") return (actual) => asNumber(actual) >= bound;
  if (operator === "lt") return (actual) => asNumber(actual) < bound;
  return (actual) => asNumber(actual) <= bound;
}

function instantTest(operator: Operator, value: Value): ValueTest {
  const fixed = value === NOW ? null : typeof value === "string" ? parseInstant(value) : NaN;
  if (Number.isNaN(fixed)) {
    throw new BadValue(
      `Use a date such as 2030-06-13, a time such as 2030-06-13T11:55:00Z (with Z or a numeric offset), or ${NOW}.`,
    );
  }
  return operator === "before"
    ? (actual, scope) => asInstant(actual) < (fixed ?? scope.now())
    : (actual, scope) => asInstant(actual) > (fixed ?? scope.now());
}

function versionTest(operator: Operator, value: Value): ValueTest {
  const version = parseVersion(asText(value) ?? "");
  if (!version) throw new BadValue("Enter a version such as 1.10.0 or 2.0.0-beta.1.");
  const below = operator === "semver_lt" || operator === "semver_lte";
  const above = operator === "semver_gt" || operator === "semver_gte";
  const equal = operator !== "semver_lt" && operator !== "semver_gt";
  return (actual) => {
    const order = compareToVersion(asText(actual) ?? "", version);
    return order !== null && (order < 0 ? below : order > 0 ? above : equal);
  };
}

function rangesTest(value: Value): ValueTest {
  const ranges = list(value, "Enter a list of IP addresses or ranges.").map((text, index) => {
    const range = parseRange(text);
    if (!range) throw new BadValue(`"${text}" is not an IP address or a range such as 10.0.0.0/8.`, index);
    return range;
  });
  return onText(compileRanges(ranges));
}

const isSet: ValueTest = (actual) => actual !== undefined && actual !== null;

/** Throws `BadValue`. Saving calls this too, so whatever can be saved can be evaluated. */
export function compileValueTest({ operator, value, caseInsensitive }: Condition): ValueTest {
  const { positive, value: shape } = OPERATOR_INFO[operator];
  const ignoreCase = caseInsensitive === true;
  switch (shape) {
    case "scalar": {
      const message = Array.isArray(value) ? `${operator} takes one value, not a list.` : "Enter a value.";
      return comparingText([single(value, message)], ignoreCase, oneOf);
    }
    case "list":
      return comparingText(list(value, `${operator} takes a list of values.`), ignoreCase, oneOf);
    case "text":
      return comparingText(fragments(value, "Enter the text to look for."), ignoreCase, (parts) =>
        anyOf(parts.map(FRAGMENT_TESTS[positive as keyof typeof FRAGMENT_TESTS])),
      );
    case "regex":
      return regexTest(value, ignoreCase);
    case "number":
      return numberTest(operator, value);
    case "instant":
      return instantTest(operator, value);
    case "version":
      return versionTest(operator, value);
    case "ranges":
      return rangesTest(value);
    case "variants":
      return oneOf(fragments(value, "Choose a variant."));
    case "segment":
      if (typeof value !== "string" || value === "") throw new BadValue("Choose a segment.");
      return (member) => member === true;
    case "none":
      return isSet;
  }
}
