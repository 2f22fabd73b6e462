import type { Scope } from "../context/scope";

/**
 * Null means that this code cannot tell: guessing either way could skip an exclusion. "unknown" means that the
 * context's value is impossible or ambiguous, and stays so when negated.
 */
export type Outcome = boolean | null | "unknown";

export type Predicate = (scope: Scope) => Outcome;

/** An operator's positive form with its value built in, applied to one attribute value or list element. */
export type ValueTest = (actual: unknown, scope: Scope) => Outcome;

export const UNSUPPORTED: Predicate = () => null;
export const ALWAYS: Predicate = () => true;
export const NEVER: Predicate = () => false;

export function invert(outcome: Outcome): Outcome {
  return typeof outcome === "boolean" ? !outcome : outcome;
}

/** Stops at the first that does not hold. One that is unknown counts only if all the others hold. */
export function allOf(predicates: readonly Predicate[]): Predicate {
  if (predicates.length <= 1) return predicates[0] ?? ALWAYS;
  return (scope) => {
    let all: Outcome = true;
    for (const predicate of predicates) {
      const outcome = predicate(scope);
      if (outcome === false || outcome === null) return outcome;
      if (outcome !== true) all = outcome;
    }
    return all;
  };
}
