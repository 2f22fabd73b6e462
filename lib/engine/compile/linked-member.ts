import type { EvaluationState } from "../context/evaluation-state";

/** Taller nodes work out what they need from the bottom up, in place of recursing. */
const TALLEST_RECURSION = 32;

export interface Edges {
  /** The ids of all that a node names, present or not. */
  references: ReadonlySet<string>;
  /** The flags and segments among them. None for a node in a cycle. */
  needs: readonly LinkedMember[];
}

/** A compiled flag or segment: something that others can name. */
export abstract class LinkedMember<T = unknown> {
  /** The length of the longest chain of references below this node. */
  readonly height: number;
  readonly needs: readonly LinkedMember[];
  readonly references: ReadonlySet<string>;

  constructor({ needs, references }: Edges) {
    this.needs = needs;
    this.references = references;
    this.height = needs.reduce((height, need) => Math.max(height, need.height + 1), 0);
  }

  protected abstract compute(state: EvaluationState): T;

  /** The node's result. One that names others is computed once in a scope, however many paths reach it. */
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
