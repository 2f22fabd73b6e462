import { openScope, type Scope } from "../context/scope";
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
      return this.compute(openScope(context, base, this.clock));
    } catch {
      // Only the caller's own code can throw here: a getter or a proxy in the context.
      return this.plan.unsupported;
    }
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
