import { compareText } from "@/lib/base/json";
import type { Division, Portion } from "../bucketing/bucket";
import { conditionsToTest } from "../bucketing/guard";
import { rolloutOf, splitOf } from "../bucketing/rule-buckets";
import type { ConditionCompiler } from "../conditions/compiler";
import type { Predicate } from "../conditions/predicate";
import type { EvaluationState } from "../context/evaluation-state";
import type { Evaluation } from "../evaluation";
import type { SnapshotRule } from "../snapshot/snapshot";
import type { ResultMaker } from "./results";

/** The order in which rules are tried: by priority descending, then by id. */
export function inEvaluationOrder<R extends Pick<SnapshotRule, "id" | "priority">>(rules: readonly R[]): R[] {
  return [...rules].sort((a, b) => (b.priority ?? 0) - (a.priority ?? 0) || compareText(a.id, b.id));
}

export class CompiledRule {
  readonly matches: Predicate;
  readonly rollout: Portion | null;
  readonly split: Division<Evaluation> | null;
  /** What the rule serves when it has no split. */
  readonly result: Evaluation;

  constructor(
    readonly definition: SnapshotRule,
    /** Rules form a linked list, which needs fewer memory reads in each evaluation than an array. */
    readonly next: CompiledRule | null,
    flagKey: string,
    compiler: ConditionCompiler,
    makeResult: ResultMaker,
    private readonly unsupported: Evaluation,
  ) {
    const { id, logic, variantKey, variantWeights } = definition;
    const serve = (key: string | undefined): Evaluation => makeResult(key, "matched_rule", id) ?? unsupported;

    this.matches = compiler.all(conditionsToTest(definition), logic);
    this.rollout = rolloutOf(flagKey, definition);
    this.split = variantWeights?.some(({ weight }) => weight > 0)
      ? splitOf(
          flagKey,
          definition,
          variantWeights.map(({ variantKey, weight }) => ({ choice: serve(variantKey), weight })),
        )
      : null;
    this.result = serve(variantKey);
  }

  /** Whether the rule serves the safe value. If we cannot tell whether such a rule matches, it must not be skipped. */
  private isExclusion(): boolean {
    const { result, split, unsupported } = this;
    return split === null && result.variantKey === unsupported.variantKey && result.value !== true;
  }

  /** Null passes the context on to the next rule. */
  apply(state: EvaluationState): Evaluation | null {
    const verdict = this.matches(state);
    if (verdict === false) return null;
    if (verdict !== true) return verdict === null || this.isExclusion() ? this.unsupported : null;
    if (this.rollout !== null && !this.rollout.includes(state)) return null;
    return this.split === null ? this.result : this.split.choose(state);
  }
}
