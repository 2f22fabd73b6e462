import type { Scope } from "../context/scope";

/** Taller nodes work out what they need from the bottom up, in place of recursing. */
const TALLEST_RECURSION = 32;

export interface Edges {
  /** The ids of all that a node names, present or not. */
  references: ReadonlySet<string>;
  /** The flags and segments among them. None for a node in a cycle. */
  needs: readonly GraphNode[];
}

/** A compiled flag or segment: something that others can name. */
export abstract class GraphNode<T = unknown> {
  /** The length of the longest chain of references below this node. */
  readonly height: number;
  readonly needs: readonly GraphNode[];
  readonly references: ReadonlySet<string>;

  constructor({ needs, references }: Edges) {
    this.needs = needs;
    this.references = references;
    this.height = needs.reduce((height, need) => Math.max(height, need.height + 1), 0);
  }

  protected abstract compute(scope: Scope): T;

  /** The node's result. One that names others is computed once in a scope, however many paths reach it. */
  resolve(scope: Scope): T {
    if (this.height <= 1) return this.compute(scope);
    const reached = (scope.reached ??= new Map());
    if (!reached.has(this)) {
      if (this.height > TALLEST_RECURSION) this.resolveBottomUp(scope, reached);
      else reached.set(this, this.compute(scope));
    }
    return reached.get(this) as T;
  }

  private resolveBottomUp(scope: Scope, reached: Map<object, unknown>): void {
    const tall = new Set<GraphNode>([this]);
    for (const node of tall) {
      for (const need of node.needs)
        if (need.height > TALLEST_RECURSION && !reached.has(need)) tall.add(need);
    }
    for (const node of [...tall].sort((a, b) => a.height - b.height)) reached.set(node, node.compute(scope));
  }
}
