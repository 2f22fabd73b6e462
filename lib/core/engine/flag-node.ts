import { Scope } from "../context/scope";
import type { FlagPlan } from "../flags/plan";
import type { Context } from "../json";
import type { SnapshotFlag } from "../snapshot/snapshot";
import { GraphNode } from "./node";
import type { CompiledFlag, Evaluation } from "./types";

export class FlagNode extends GraphNode<Evaluation> implements CompiledFlag {
  constructor(
    readonly definition: SnapshotFlag,
    readonly plan: FlagPlan,
    needs: readonly GraphNode[],
    private readonly clock: () => number,
  ) {
    super(needs);
  }

  evaluate(context: Context, base?: Context): Evaluation {
    try {
      const scope = Scope.open(context, base, this.clock);
      const result = this.compute(scope);
      Scope.close(scope);
      return result;
    } catch {
      // Only the caller's own code can throw here: a getter or a proxy in the context.
      return this.plan.unsupported;
    }
  }

  /** This flag and those that it names, directly or not. */
  flagsReached(): FlagNode[] {
    const reached = new Set<GraphNode>([this]);
    for (const node of reached) for (const need of node.needs) reached.add(need);
    return [...reached].filter((node) => node instanceof FlagNode);
  }

  protected compute(scope: Scope): Evaluation {
    const { gates, rules, otherwise } = this.plan;
    for (const gate of gates) if (gate.stops(scope)) return gate.result;
    for (const rule of rules) {
      const result = rule.apply(scope);
      if (result !== null) return result;
    }
    return otherwise;
  }
}
