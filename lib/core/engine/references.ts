import { isOperator, OPERATOR_INFO } from "../conditions/operators";
import type { Condition } from "../schema/condition";
import type { SnapshotFlag, SnapshotSegment } from "../snapshot/snapshot";

export type NodeKind = "flags" | "segments" | "holdouts";

/** Names a flag, segment or holdout among all three kinds. */
export function nodeId(kind: NodeKind, key: string): string {
  return `${kind}/${key}`;
}

export function parseNodeId(id: string): [kind: NodeKind, key: string] {
  const slash = id.indexOf("/");
  return [id.slice(0, slash) as NodeKind, id.slice(slash + 1)];
}

function namedByConditions(conditions: readonly Condition[]): string[] {
  return conditions.flatMap(({ attribute, operator, value }) => {
    const shape = isOperator(operator) ? OPERATOR_INFO[operator].value : null;
    if (shape === "segment") return nodeId("segments", String(value));
    return shape === "variants" ? nodeId("flags", attribute) : [];
  });
}

/** The ids of what a definition names. A malformed one names nothing, and compiles to `unsupported`. */
export function referencesOf(definition: SnapshotFlag | SnapshotSegment | undefined): ReadonlySet<string> {
  try {
    if (!definition) return new Set();
    if (!("rules" in definition)) return new Set(namedByConditions(definition.conditions));
    const ids = new Set(definition.rules.flatMap((rule) => namedByConditions(rule.conditions ?? [])));
    if (definition.dependsOn) ids.add(nodeId("flags", definition.dependsOn));
    if (definition.holdoutId) ids.add(nodeId("holdouts", definition.holdoutId));
    return ids;
  } catch {
    return new Set();
  }
}
