import type { Context } from "@/lib/base/json";
import type { WarningListener } from "./context/warnings";
import type { Evaluation } from "./evaluation";
import type { Level } from "./level";
import type { SnapshotChanges, SnapshotContent, SnapshotFlag } from "./snapshot/snapshot";

export interface CompiledFlag {
  readonly definition: SnapshotFlag;
  /** `base` supplies each top-level entity or attribute that `context` lacks, so that callers need not merge. */
  evaluate(context: Context, base?: Context, onWarning?: WarningListener): Evaluation;
}

export interface LevelQuery {
  context?: Context;
  service?: string;
  /** The id of the instance that asks. Without it, no boost for one instance applies. */
  instance?: string;
  onWarning?: WarningListener;
  /** The level that the code gave the logger, where known. */
  codeLevel?: Level | null;
}

export interface LevelSource {
  kind: "logger" | "group" | "boost" | "code" | "default";
  /** The logger (this one or an ancestor), group or boost that decided. */
  key: string | null;
  setting: "rule" | "environment" | "base" | null;
}

export interface LevelResult {
  level: Level;
  source: LevelSource;
}

/** One logger's level, resolved as far as it can be without a context. It holds until the next boost ends. */
export interface LevelPlan extends LevelResult {
  /** The most verbose level that any context could get. */
  mostVerbose: Level;
  /** Null when no rule or conditional boost bears on this logger: `level` is then the whole answer. */
  forContext: ((context: Context, onWarning?: WarningListener) => LevelResult) | null;
}

export interface EngineOptions {
  /** The clock, in epoch milliseconds, for `$now` and for boosts. */
  now?: () => number;
}

/** A compiled snapshot. It is immutable, and nothing on it throws. */
export interface Engine {
  readonly flags: ReadonlyMap<string, CompiledFlag>;
  /** What it was compiled from, each collection sorted by key. Built on first use. */
  content(): SnapshotContent;
  evaluate(flagKey: string, context: Context, base?: Context, onWarning?: WarningListener): Evaluation;
  levelFor(logger: string, query?: LevelQuery): LevelResult;
  planLevel(logger: string, query?: Omit<LevelQuery, "context">): LevelPlan;
  /** When the next boost ends, in epoch milliseconds. */
  nextBoostExpiry(): number | null;
  /** True only if every level is as in `other`, as after a change to flags that no level rule or boost names. */
  sharesLevelsWith(other: Engine | null): boolean;
  /** Replaces only what changed. `affectedFlags` includes those reached through a segment, holdout or flag. */
  patch(changes: SnapshotChanges): { engine: Engine; affectedFlags: string[] };
}
