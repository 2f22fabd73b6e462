import type { Context } from "@/lib/base/json";
import type { DoubtListener } from "../context/doubts";
import { Scope } from "../context/scope";
import type { Evaluation } from "../evaluation";
import { planFlag, type FlagPlan, type FlagSurroundings } from "../flags/plan";
import type { SnapshotFlag } from "../snapshot/snapshot";
import type { CompiledFlag } from "../types";
import { GraphNode, type Edges } from "./node";

export class FlagNode extends GraphNode<Evaluation> implements CompiledFlag {
  private compiled: FlagPlan | (() => FlagPlan);

  constructor(
    readonly definition: SnapshotFlag,
    surroundings: FlagSurroundings,
    edges: Edges,
    private readonly clock: () => number,
  ) {
    super(edges);
    this.compiled = () => planFlag(definition, surroundings);
  }

  /** Compiled on first use: a change to a segment may reach hundreds of flags that this service never reads. */
  plan(): FlagPlan {
    return typeof this.compiled === "function" ? (this.compiled = this.compiled()) : this.compiled;
  }

  evaluate(context: Context, base?: Context, onDoubt?: DoubtListener): Evaluation {
    try {
      const scope = Scope.open(context, base, this.clock, onDoubt);
      const result = this.compute(scope);
      Scope.close(scope);
      return result;
    } catch {
      // Only the caller's own code can throw here: a getter, a `toJSON` or a proxy in the context.
      if (!Array.isArray(context)) onDoubt?.("unreadable", "");
      return this.plan().unsupported;
    }
  }

  /** This flag and those that it names, directly or not. */
  flagsReached(): FlagNode[] {
    const reached = new Set<GraphNode>([this]);
    for (const node of reached) for (const need of node.needs) reached.add(need);
    return [...reached].filter((node) => node instanceof FlagNode);
  }

  protected compute(scope: Scope): Evaluation {
    const { gates, firstRule, otherwise } = this.plan();
    for (const gate of gates) {
      const stopped = gate.apply(scope);
      if (stopped !== null) return stopped;
    }
    for (let rule = firstRule; rule !== null; rule = rule.next) {
      const result = rule.apply(scope);
      if (result !== null) return result;
    }
    return otherwise;
  }
}
