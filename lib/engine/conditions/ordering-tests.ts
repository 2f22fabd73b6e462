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

/** For a value that a test cannot read. An empty one is missing, and any other may or may not have matched. */
export function unread(
  actual: unknown,
  state: EvaluationState,
  kind: WarningKind,
  { attribute, asImported }: Condition,
): Verdict {
  return asImported || actual === undefined || actual === null || actual === ""
    ? false
    : state.warn(kind, attribute);
}

export function numberTest(condition: Condition): ValueTest {
  const { operator, value } = condition;
  const bound = asNumber(value);
  // SDK 0.1.0 does not read text with an exponent.
  if (!Number.isFinite(bound) || (typeof value === "string" && /e/i.test(value)))
    throw new BadValue("Enter a number, such as 42 or 0.5.");
  const below = operator === "lt" || operator === "lte";
  const equal = operator === "gte" || operator === "lte";
  return (actual, state) => {
    const number = asNumber(actual);
    if (number < bound) return below;
    if (number > bound) return !below;
    if (number !== bound) return unread(actual, state, "not_a_number", condition);
    const order = isRounded(bound) ? compareDigits(actual, value) : 0;
    return order === 0 ? equal : order < 0 === below;
  };
}

export function instantTest(condition: Condition): ValueTest {
  const { attribute, operator, value } = condition;
  const fixed = value === NOW ? null : typeof value === "string" ? parseInstant(value) : NaN;
  if (Number.isNaN(fixed)) {
    throw new BadValue(
      `Use a date such as 2030-06-13, a time such as 2030-06-13T11:55:00Z (with Z or a numeric offset), or ${NOW}.`,
    );
  }
  const holds = (time: number, state: EvaluationState): boolean =>
    operator === "before" ? time < (fixed ?? state.now()) : time > (fixed ?? state.now());
  return (actual, state) => {
    const time = typeof actual === "number" ? actual : typeof actual === "string" ? readInstant(actual) : NaN;
    if (Number.isNaN(time)) return unread(actual, state, "not_a_time", condition);
    const verdict = holds(time, state);
    const seconds = looksLikeSeconds(time);
    if (!seconds && !looksLikeAnotherUnit(time)) return verdict;
    // Only a bare number leaves its unit open.
    if (attribute === NOW || Number(actual) !== time) return verdict;
    const unknown = state.warn(seconds ? "seconds" : "not_a_time", attribute);
    return seconds && holds(time * SECOND_MS, state) === verdict ? verdict : unknown;
  };
}

export function versionTest(condition: Condition): ValueTest {
  const { operator, value, asImported } = condition;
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
  const below = operator === "semver_lt" || operator === "semver_lte";
  const above = operator === "semver_gt" || operator === "semver_gte";
  const equal = operator !== "semver_lt" && operator !== "semver_gt";
  return (actual, state) => {
    const given = asText(actual) ?? "";
    const order = asImported && isBeyondSemver(given) ? null : compareToVersion(given, version);
    if (order === null) return unread(actual, state, "not_a_version", condition);
    return order < 0 ? below : order > 0 ? above : equal;
  };
}
