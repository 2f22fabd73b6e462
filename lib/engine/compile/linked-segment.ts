import type { ConditionCompiler } from "../conditions/compiler";
import { NEVER, UNSUPPORTED, type Predicate, type Verdict } from "../conditions/predicate";
import type { EvaluationState } from "../context/evaluation-state";
import { findDefect } from "../snapshot/defects";
import type { SnapshotSegment } from "../snapshot/snapshot";
import { LinkedMember, type Edges } from "./linked-member";

function compileMembership(segment: SnapshotSegment, compiler: ConditionCompiler): Predicate {
  if (findDefect("segments", segment)) return UNSUPPORTED;
  const { conditions, logic } = segment;
  try {
    return conditions.length === 0 && (logic ?? null) === null ? NEVER : compiler.all(conditions, logic);
  } catch {
    return UNSUPPORTED;
  }
}

export class LinkedSegment extends LinkedMember<Verdict> {
  private readonly isMember: Predicate;

  constructor(
    readonly definition: SnapshotSegment,
    compiler: ConditionCompiler,
    edges: Edges,
    readonly cyclic: boolean,
  ) {
    super(edges);
    this.isMember = cyclic ? UNSUPPORTED : compileMembership(definition, compiler);
  }

  protected compute(state: EvaluationState): Verdict {
    return this.isMember(state);
  }
}
