import type { Context } from "@/lib/base/json";
import { EvaluationState } from "../context/evaluation-state";
import type { WarningListener } from "../context/warnings";
import type { Evaluation } from "../evaluation";
import { planFlag, type FlagPlan, type FlagSurroundings } from "../flags/plan";
import type { SnapshotFlag } from "../snapshot/snapshot";
import type { CompiledFlag } from "../types";
import { LinkedMember, type Edges } from "./linked-member";

export class LinkedFlag extends LinkedMember<Evaluation> implements CompiledFlag {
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

  evaluate(context: Context, base?: Context, onWarning?: WarningListener): Evaluation {
    try {
      const state = EvaluationState.open(context, base, this.clock, onWarning);
      const result = this.compute(state);
      EvaluationState.close(state);
      return result;
    } catch {
      // Only the caller's own code can throw here: a getter, a `toJSON` or a proxy in the context.
      if (!Array.isArray(context)) onWarning?.("unreadable", "");
      return this.plan().unsupported;
    }
  }

  /** This flag and those that it names, directly or not. */
  flagsReached(): LinkedFlag[] {
    const reached = new Set<LinkedMember>([this]);
    for (const member of reached) for (const need of member.needs) reached.add(need);
    return [...reached].filter((member) => member instanceof LinkedFlag);
  }

  protected compute(state: EvaluationState): Evaluation {
    const { gates, firstRule, otherwise } = this.plan();
    for (const gate of gates) {
      const stopped = gate.apply(state);
      if (stopped !== null) return stopped;
    }
    for (let rule = firstRule; rule !== null; rule = rule.next) {
      const result = rule.apply(state);
      if (result !== null) return result;
    }
    return otherwise;
  }
}
