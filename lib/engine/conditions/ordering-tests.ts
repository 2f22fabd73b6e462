import { SECOND_MS } from "@/lib/base/time";
import { NOW } from "../context/attribute";
import type { EvaluationState } from "../context/evaluation-state";
import { compareDigits, isRounded } from "../context/numbers";
import type { WarningKind } from "../context/warnings";
import { BadValue } from "./bad-value";
import { asNumber, asText } from "./coerce";
import type { Condition } from "./condition";
import { looksLikeAnotherUnit, looksLikeSeconds, parseInstant, readInstant } from "./instant";
import type { ValueTest, Verdict } from "./predicate";
import { compareToVersion, isBeyondSemver, parseVersion, storedVersion } from "./semver";

/** The orders in which an operator matches: the context's value is below the condition's, equal to it, or above it. */
type Orders = readonly ("below" | "equal" | "above")[];

/** The verdict on a value that a test cannot read. An empty one counts as missing. Any other gives "unknown". */
export function unreadable(
  actual: unknown,
  state: EvaluationState,
  kind: WarningKind,
  { attribute, asImported }: Condition,
): Verdict {
  return asImported || actual === undefined || actual === null || actual === ""
    ? false
    : state.warn(kind, attribute);
}

function answersFor(matches: Orders): [below: boolean, equal: boolean, above: boolean] {
  return [matches.includes("below"), matches.includes("equal"), matches.includes("above")];
}

export function numberTest(condition: Condition, matches: Orders): ValueTest {
  const { value } = condition;
  const bound = asNumber(value);
  // SDK 0.1.0 does not read text with an exponent.
  if (!Number.isFinite(bound) || (typeof value === "string" && /e/i.test(value)))
    throw new BadValue("Enter a number, such as 42 or 0.5.");
  const [below, equal, above] = answersFor(matches);
  return (actual, state) => {
    const number = asNumber(actual);
    if (number < bound) return below;
    if (number > bound) return above;
    if (number !== bound) return unreadable(actual, state, "not_a_number", condition);
    const order = isRounded(bound) ? compareDigits(actual, value) : 0;
    return order < 0 ? below : order > 0 ? above : equal;
  };
}

export function instantTest(condition: Condition, side: "before" | "after"): ValueTest {
  const { attribute, value } = condition;
  const fixed = value === NOW ? null : typeof value === "string" ? parseInstant(value) : NaN;
  if (Number.isNaN(fixed)) {
    throw new BadValue(
      `Use a date such as 2030-06-13, a time such as 2030-06-13T11:55:00Z (with Z or a numeric offset), or ${NOW}.`,
    );
  }
  const holds = (time: number, state: EvaluationState): boolean =>
    side === "before" ? time < (fixed ?? state.now()) : time > (fixed ?? state.now());
  return (actual, state) => {
    const time = typeof actual === "number" ? actual : typeof actual === "string" ? readInstant(actual) : NaN;
    if (Number.isNaN(time)) return unreadable(actual, state, "not_a_time", condition);
    const verdict = holds(time, state);
    const seconds = looksLikeSeconds(time);
    if (!seconds && !looksLikeAnotherUnit(time)) return verdict;
    // Only a bare number can be in the wrong unit.
    if (attribute === NOW || Number(actual) !== time) return verdict;
    const unknown = state.warn(seconds ? "seconds" : "not_a_time", attribute);
    return seconds && holds(time * SECOND_MS, state) === verdict ? verdict : unknown;
  };
}

export function versionTest(condition: Condition, matches: Orders): ValueTest {
  const { value, asImported } = condition;
  const text = asText(value) ?? "";
  const version = parseVersion(text);
  if (!version) {
    const stored = storedVersion(text);
    throw new BadValue(
      stored === null
        ? "Enter a version such as 1.10.0 or 2.0.0-beta.1."
        : `Enter ${stored}, which a context's ${text} equals: a rule's version has at most three numbers and no leading zeros.`,
    );
  }
  const [below, equal, above] = answersFor(matches);
  return (actual, state) => {
    const given = asText(actual) ?? "";
    const order = asImported && isBeyondSemver(given) ? null : compareToVersion(given, version);
    if (order === null) return unreadable(actual, state, "not_a_version", condition);
    return order < 0 ? below : order > 0 ? above : equal;
  };
}
