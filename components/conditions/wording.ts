import { truncate } from "@/lib/base/text/format";
import type { Evaluation, Reason } from "@/lib/engine/evaluation";
import { inEvaluationOrder } from "@/lib/engine/flags/rule";
import type { SnapshotFlag } from "@/lib/engine/snapshot/snapshot";
import type { LevelSource } from "@/lib/engine/types";

const REASONS: Record<Reason, string> = {
  missing: "No such flag",
  kill_switch: "Kill switch",
  disabled: "Not enabled",
  dep_unmet: "Dependency not met",
  cycle: "Depends on itself",
  holdout: "In the holdout",
  matched_rule: "Rule",
  default: "Default",
  unsupported: "Cannot be evaluated",
};

/** "Rule 2", counted as the flag's page counts them; or the reason in words. */
export function describeReason({ reason, ruleId }: Evaluation, flag: SnapshotFlag | undefined): string {
  if (reason !== "matched_rule" || !flag) return REASONS[reason];
  return `Rule ${inEvaluationOrder(flag.rules).findIndex(({ id }) => id === ruleId) + 1}`;
}

export function describeSource({ kind, key, setting }: LevelSource, logger: string): string {
  if (kind === "boost") return "Boost";
  if (kind === "code") return "From the code";
  if (kind === "default") return "Default";
  if (kind === "logger" && key === logger) return setting === "rule" ? "Its own rule" : "Its own level";
  return `${setting === "rule" ? "Rule of" : "From"} ${kind === "group" ? "group " : ""}${key}`;
}

/** As JSON, so that the text "42" and the number 42 look different. */
export function showValue(value: unknown, length = 120): string {
  return truncate(JSON.stringify(value), length);
}

/** Cut, never rounded, so that a bucket just under a threshold does not show as on it. */
export function showBucket(bucket: number): string {
  return (Math.floor(bucket * 1000) / 1000).toFixed(3);
}
