import type { EvaluationState } from "../context/evaluation-state";

/**
 * The answer of a condition. Besides true and false: null means that this code cannot evaluate the condition, as with
 * an operator from a newer server, and guessing could skip an exclusion. "unknown" means that the context's value is
 * invalid or ambiguous, and negating it gives "unknown" again.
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

/** Stops at the first predicate that is false or null. The verdict is "unknown" only if no predicate is. */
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
