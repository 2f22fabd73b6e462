import type { Attribute } from "../context/attribute";
import { isRounded } from "../context/numbers";
import { comparable } from "../context/plain-value";
import type { Scope } from "../context/scope";
import type { Condition } from "./condition";
import { OPERATOR_INFO } from "./operators";
import { invert, type Outcome, type Predicate, type ValueTest } from "./outcome";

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

  function one(value: unknown, scope: Scope): Outcome {
    if (!onText) return test(value, scope);
    if (
      (typeof value === "object" && value !== null) ||
      (typeof value === "number" && !Number.isFinite(value))
    )
      return scope.doubt("not_a_scalar", attribute);
    if (!isRounded(value)) return test(value, scope);
    const unknown = scope.doubt("rounded", attribute);
    return equality && !(longNumbers ??= longNumbersIn(condition)).has(value) ? false : unknown;
  }

  return (held, scope) => {
    // Spares a Date the trip through text.
    if (shape === "instant" && held instanceof Date && held.getTime() > 1e10)
      return test(held.getTime(), scope);
    const value = comparable(held);
    if (!Array.isArray(value)) return one(value, scope);
    let outcome: Outcome = false;
    for (const item of value) {
      const each = typeof item === "string" ? test(item, scope) : one(comparable(item), scope);
      if (each === true) return true;
      outcome ||= each;
    }
    return outcome;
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
  return (scope) => {
    const held = path.readAsHeld(scope);
    const outcome =
      typeof held === "string"
        ? test(held, scope)
        : (testHeld ??= heldValueTest(condition, test))(held, scope);
    return inverted ? invert(outcome) : outcome;
  };
}
