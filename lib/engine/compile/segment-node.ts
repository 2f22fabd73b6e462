import type { ConditionCompiler } from "../conditions/compiler";
import { NEVER, UNSUPPORTED, type Outcome, type Predicate } from "../conditions/outcome";
import type { Scope } from "../context/scope";
import { findDefect } from "../snapshot/defects";
import type { SnapshotSegment } from "../snapshot/snapshot";
import { GraphNode, type Edges } from "./node";

function compileMembership(segment: SnapshotSegment, compiler: ConditionCompiler): Predicate {
  if (findDefect("segments", segment)) return UNSUPPORTED;
  const { conditions, logic } = segment;
  try {
    return conditions.length === 0 && (logic ?? null) === null ? NEVER : compiler.all(conditions, logic);
  } catch {
    return UNSUPPORTED;
  }
}

export class SegmentNode extends GraphNode<Outcome> {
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

  protected compute(scope: Scope): Outcome {
    return this.isMember(scope);
  }
}
