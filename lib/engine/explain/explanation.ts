import type { Json } from "@/lib/base/json";
import type { Condition } from "../conditions/condition";
import type { Verdict } from "../conditions/predicate";
import type { Evaluation } from "../evaluation";
import type { Level } from "../level";
import type { Bucketing } from "../snapshot/bucketing";
import type { LevelResult } from "../types";

export interface ConditionTrace {
  condition: Condition;
  /** The attribute's value, or the variant of the flag that is named. Undefined when there is none. */
  actual: unknown;
  verdict: Verdict;
  /** Why the context is, or is not, in the segment that is named. Absent for one that is missing or too deep. */
  segment?: MatchTrace;
}

/** Every condition is traced, also those after the one that decided. */
export interface MatchTrace {
  conditions: ConditionTrace[];
  logic: { expression: Json; verdict: Verdict } | null;
  verdict: Verdict;
}

export interface BucketTrace {
  /** Null when the usual id attributes were tried. */
  stickyBy: string | null;
  /** Where the id was looked for, in order. */
  idAttributes: readonly string[];
  id: string | null;
  /** From 0 up to 100, to compare with percentages. Null without an id. */
  bucket: number | null;
}

export interface ShareTrace extends BucketTrace {
  percentage: number;
  inside: boolean;
}

export interface SplitTrace extends BucketTrace {
  /** Each variant's range of buckets, from 0 to 100. */
  slices: { variantKey: string | null; from: number; to: number; chosen: boolean }[];
}

export interface RuleTrace {
  ruleId: string;
  match: MatchTrace;
  /** Absent for our own. */
  bucketing?: Bucketing;
  rollout: ShareTrace | null;
  split: SplitTrace | null;
}

/** Evaluation goes on after a step that it `passed`, and ends at the one that `decided`. */
export type StepStatus = "passed" | "decided" | "not_reached";

export type FlagStep = { status: StepStatus } & (
  | { kind: "exists" | "kill_switch" | "enabled" | "cycle" | "readable" | "default" }
  | { kind: "dependency"; key: string; result: Evaluation }
  /** The share is null when the holdout is missing. */
  | { kind: "holdout"; key: string; share: ShareTrace | null }
  | ({ kind: "rule" } & RuleTrace)
);

export interface FlagExplanation {
  flagKey: string;
  steps: FlagStep[];
  /** What is odd about the context, as far as evaluation read it. */
  warnings: string[];
  result: Evaluation;
}

export interface SettingTrace extends LevelResult {
  /** Null for a level that needs no conditions. */
  match: MatchTrace | null;
  /** It gave the configured level, which a boost may still raise. */
  won: boolean;
}

export interface LinkTrace {
  kind: "logger" | "group";
  key: string;
  /** In order of precedence, and empty when nothing is set here. */
  settings: SettingTrace[];
}

export interface BoostTrace {
  key: string;
  level: Level;
  expiresAt: string;
  match: MatchTrace | null;
  won: boolean;
}

export interface LevelExplanation {
  logger: string;
  chain: LinkTrace[];
  /** The level from the code, or the default. */
  fallback: SettingTrace;
  /** The running boosts that cover the logger. */
  boosts: BoostTrace[];
  result: LevelResult;
}
