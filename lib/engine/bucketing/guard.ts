import { isRecord } from "@/lib/base/json";
import type { Condition } from "../conditions/condition";
import type { SnapshotRule } from "../snapshot/snapshot";

// SDK 0.1.0 ignores a rule's `bucketing`, and would put people in the wrong buckets. But it gives up on a rule with
// an operator that it does not know. So in a snapshot, a rule with `bucketing` ends in a condition with such an
// operator: the guard. Code that understands the bucketing skips the guard.

const GUARD = Object.freeze({ attribute: "", operator: "imported_bucketing" }) as unknown as Condition;

export function isGuard({ operator }: Condition): boolean {
  return operator === GUARD.operator;
}

/** Whether our own bucketing would give anyone another answer. */
export function reliesOnBucketing({
  bucketing,
  rolloutPercentage = 100,
  stickyBy,
  conditions,
  variantWeights,
}: SnapshotRule): boolean {
  if (!bucketing || rolloutPercentage === 0) return false;
  if (variantWeights) return true;
  if (bucketing.kind !== "unleash") return false;
  // At 100%, Unleash only leaves out those who lack the id, which a condition may do already.
  const needsId = ({ attribute, operator, negate }: Condition): boolean =>
    attribute === stickyBy && operator === "is_set" && !negate;
  return rolloutPercentage < 100 || (stickyBy !== undefined && !conditions.some(needsId));
}

export function withGuard(rule: SnapshotRule): SnapshotRule {
  return reliesOnBucketing(rule) ? { ...rule, conditions: [...rule.conditions, GUARD] } : rule;
}

const isText = (value: unknown): boolean => typeof value === "string";
const isCount = (value: unknown): boolean => Number.isSafeInteger(value) && (value as number) > 0;

/** The SDK has no schemas, and a snapshot may come from a newer server or from a file that someone edited. */
const FIELDS_BY_KIND = new Map<unknown, Record<string, (value: unknown) => boolean>>([
  [
    "unleash",
    { kind: isText, group: isText, variantGroup: isText, variantStickyBy: isText, variantBuckets: isCount },
  ],
  ["flagd", { kind: isText, prefix: isText, suffix: isText }],
]);

function isKnown(bucketing: unknown): boolean {
  if (!isRecord(bucketing) || (bucketing.kind === "unleash" && !isText(bucketing.group))) return false;
  const fields = FIELDS_BY_KIND.get(bucketing.kind);
  return (
    fields !== undefined &&
    Object.entries(bucketing).every(
      ([name, value]) => Object.hasOwn(fields, name) && (value === undefined || fields[name]?.(value)),
    )
  );
}

/** The conditions to test. The guard is left in only if this code does not know the rule's bucketing. */
export function conditionsToTest({ bucketing, conditions }: SnapshotRule): readonly Condition[] {
  if (bucketing === undefined || bucketing === null) return conditions ?? [];
  const own = (conditions ?? []).filter((condition) => !isGuard(condition));
  return isKnown(bucketing) ? own : [...own, GUARD];
}
