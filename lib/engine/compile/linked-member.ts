import type { EvaluationState } from "../context/evaluation-state";

/** A member with a longer chain of references is resolved from the bottom up, so that the stack cannot overflow. */
const TALLEST_RECURSION = 32;

export interface Edges {
  /** The ids of all that a member refers to, whether or not it exists. */
  references: ReadonlySet<string>;
  /** The flags and segments among the references. Empty for a member of a cycle. */
  needs: readonly LinkedMember[];
}

/** A compiled flag or segment: something that others can name. */
export abstract class LinkedMember<T = unknown> {
  /** The length of the longest chain of references that starts at this member. */
  readonly height: number;
  readonly needs: readonly LinkedMember[];
  readonly references: ReadonlySet<string>;

  constructor({ needs, references }: Edges) {
    this.needs = needs;
    this.references = references;
    this.height = needs.reduce((height, need) => Math.max(height, need.height + 1), 0);
  }

  protected abstract compute(state: EvaluationState): T;

  /**
   * The member's result. If it refers to others, it is computed once in an evaluation, however many paths lead to it.
   */
  resolve(state: EvaluationState): T {
    if (this.height <= 1) return this.compute(state);
    const reached = (state.reached ??= new Map());
    if (!reached.has(this)) {
      if (this.height > TALLEST_RECURSION) this.resolveBottomUp(state, reached);
      else reached.set(this, this.compute(state));
    }
    return reached.get(this) as T;
  }

  private resolveBottomUp(state: EvaluationState, reached: Map<object, unknown>): void {
    const tall = new Set<LinkedMember>([this]);
    for (const member of tall) {
      for (const need of member.needs)
        if (need.height > TALLEST_RECURSION && !reached.has(need)) tall.add(need);
    }
    for (const member of [...tall].sort((a, b) => a.height - b.height))
      reached.set(member, member.compute(state));
  }
}
