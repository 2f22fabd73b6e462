import type { Scope } from "../context/scope";

/** Null means that this code cannot tell: guessing either way could skip an exclusion. */
export type Outcome = boolean | null;

export type Predicate = (scope: Scope) => Outcome;

export const UNSUPPORTED: Predicate = () => null;
export const ALWAYS: Predicate = () => true;
export const NEVER: Predicate = () => false;

/** Stops at the first that does not hold. */
export function allOf(predicates: readonly Predicate[]): Predicate {
  if (predicates.length <= 1) return predicates[0] ?? ALWAYS;
  return (scope) => {
    for (const predicate of predicates) {
      const outcome = predicate(scope);
      if (outcome !== true) return outcome;
    }
    return true;
  };
}
