import type { Condition } from "../conditions/condition";
import { isOperator, OPERATOR_INFO } from "../conditions/operators";
import type { SnapshotFlag, SnapshotSegment } from "../snapshot/snapshot";

export type MemberKind = "flags" | "segments" | "holdouts";

export const NO_REFERENCES: ReadonlySet<string> = new Set();

/** Names a flag, segment or holdout among all three kinds. */
export function memberId(kind: MemberKind, key: string): string {
  return `${kind}/${key}`;
}

export function parseMemberId(id: string): [kind: MemberKind, key: string] {
  const slash = id.indexOf("/");
  return [id.slice(0, slash) as MemberKind, id.slice(slash + 1)];
}

function addNamed(conditions: readonly Condition[], ids: Set<string>): Set<string> {
  for (const { attribute, operator, value } of conditions) {
    const shape = isOperator(operator) ? OPERATOR_INFO[operator].value : null;
    if (shape === "segment") ids.add(memberId("segments", String(value)));
    if (shape === "variants") ids.add(memberId("flags", attribute));
  }
  return ids;
}

/** Whether these conditions refer to a flag or a segment. */
export function namesAnything(conditions: readonly Condition[] | undefined): boolean {
  try {
    return addNamed(conditions ?? [], new Set()).size > 0;
  } catch {
    return false;
  }
}

/** The ids of what a definition refers to. A malformed one refers to nothing, and compiles to `unsupported`. */
export function referencedIds(definition: SnapshotFlag | SnapshotSegment | undefined): ReadonlySet<string> {
  try {
    if (!definition) return NO_REFERENCES;
    const ids = new Set<string>();
    if (!("rules" in definition)) return addNamed(definition.conditions, ids);
    for (const rule of definition.rules) addNamed(rule.conditions ?? [], ids);
    if (definition.dependsOn) ids.add(memberId("flags", definition.dependsOn));
    if (definition.holdoutId) ids.add(memberId("holdouts", definition.holdoutId));
    return ids.size > 0 ? ids : NO_REFERENCES;
  } catch {
    return NO_REFERENCES;
  }
}

interface Naming {
  key: string;
  conditions?: readonly Condition[];
  rules?: readonly { conditions: readonly Condition[] }[];
  holdoutId?: string | null;
}

/** The ids of what a well-formed member of a snapshot refers to, in its conditions and as its holdout. */
export function namedBy(member: Naming | null | undefined): Set<string> {
  const ids = addNamed(member?.conditions ?? [], new Set());
  for (const { conditions } of member?.rules ?? []) addNamed(conditions, ids);
  if (member?.holdoutId) ids.add(memberId("holdouts", member.holdoutId));
  return ids;
}
