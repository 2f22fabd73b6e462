import type { Attribute } from "../context/attribute";
import type { EvaluationState } from "../context/evaluation-state";
import { isRounded } from "../context/numbers";
import { comparable } from "../context/plain-value";
import type { Condition } from "./condition";
import { OPERATOR_INFO } from "./operators";
import { invert, type Predicate, type ValueTest, type Verdict } from "./predicate";

/** The numbers past 2^53 that a condition's values are, or would be rounded to. */
function longNumbersIn({ value }: Condition): Set<number> {
  return new Set([value].flat().map(Number).filter(isRounded));
}

/** Applies a test to all that an attribute may hold besides text: lists, objects and numbers that have lost digits. */
function heldValueTest(condition: Condition, test: ValueTest): ValueTest {
  const { attribute, operator } = condition;
  const shape = OPERATOR_INFO[operator].value;
  const equality = shape === "scalar" || shape === "list";
  const onText = equality || shape === "text" || shape === "regex";
  let longNumbers: Set<number> | undefined;

  function one(value: unknown, state: EvaluationState): Verdict {
    if (!onText) return test(value, state);
    if (
      (typeof value === "object" && value !== null) ||
      (typeof value === "number" && !Number.isFinite(value))
    )
      return state.warn("not_a_scalar", attribute);
    if (!isRounded(value)) return test(value, state);
    const unknown = state.warn("rounded", attribute);
    return equality && !(longNumbers ??= longNumbersIn(condition)).has(value) ? false : unknown;
  }

  return (held, state) => {
    // Spares a Date the trip through text.
    if (shape === "instant" && held instanceof Date && held.getTime() > 1e10)
      return test(held.getTime(), state);
    const value = comparable(held);
    if (!Array.isArray(value)) return one(value, state);
    let verdict: Verdict = false;
    for (const item of value) {
      const each = typeof item === "string" ? test(item, state) : one(comparable(item), state);
      if (each === true) return true;
      verdict ||= each;
    }
    return verdict;
  };
}

export function attributePredicate(
  path: Pick<Attribute, "readAsHeld">,
  condition: Condition,
  test: ValueTest,
  inverted: boolean,
): Predicate {
  // Made on first use: most attributes are only ever text, and a smaller snapshot reads faster.
  let testHeld: ValueTest | undefined;
  return (state) => {
    const held = path.readAsHeld(state);
    const verdict =
      typeof held === "string"
        ? test(held, state)
        : (testHeld ??= heldValueTest(condition, test))(held, state);
    return inverted ? invert(verdict) : verdict;
  };
}
