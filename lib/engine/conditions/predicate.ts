import type { EvaluationState } from "../context/evaluation-state";

/**
 * Null means that this code cannot tell: guessing either way could skip an exclusion. "unknown" means that the
 * context's value is impossible or ambiguous, and stays so when negated.
 */
export type Verdict = boolean | null | "unknown";

export type Predicate = (state: EvaluationState) => Verdict;

/** An operator's positive form with its value built in, applied to one attribute value or list element. */
export type ValueTest = (actual: unknown, state: EvaluationState) => Verdict;

export const UNSUPPORTED: Predicate = () => null;
export const ALWAYS: Predicate = () => true;
export const NEVER: Predicate = () => false;

export function invert(verdict: Verdict): Verdict {
  return typeof verdict === "boolean" ? !verdict : verdict;
}

/** Stops at the first that does not hold. One that is unknown counts only if all the others hold. */
export function allOf(predicates: readonly Predicate[]): Predicate {
  if (predicates.length <= 1) return predicates[0] ?? ALWAYS;
  return (state) => {
    let all: Verdict = true;
    for (const predicate of predicates) {
      const verdict = predicate(state);
      if (verdict === false || verdict === null) return verdict;
      if (verdict !== true) all = verdict;
    }
    return all;
  };
}
