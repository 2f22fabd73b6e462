import { LEVELS, type Level } from "@/lib/engine/level";
import type { Engine, LevelPlan, LevelResult } from "@/lib/engine/types";
import type { LevelDecision } from "./adapter";
import type { LoggingHost } from "./host";

export const DEFAULT_LEVEL: Level = "INFO";

/** Whether a logger at `threshold` writes a line of `level`. */
export function writes(threshold: Level, level: Level): boolean {
  return level !== "SILENT" && LEVELS.indexOf(level) >= LEVELS.indexOf(threshold);
}

/** Reads a level in any letter case, since callers in plain JavaScript write "debug". */
export function readLevel(text: unknown): Level | null {
  const upper = typeof text === "string" ? text.toUpperCase() : "";
  return LEVELS.find((level) => level === upper) ?? null;
}

/** Whether the level is Dimmer's, and not the code's own. */
export function overrides({ source }: LevelResult): boolean {
  return source.kind !== "code";
}

/** Whether an adapter has anything to do for this logger. */
export function needsAdapter(decision: LevelDecision | undefined): decision is LevelDecision {
  return decision !== undefined && (decision.current !== null || overrides(decision));
}

export function planLevel(
  engine: Engine | null,
  name: string,
  { service, instance }: Pick<LoggingHost, "service" | "instance">,
  codeLevel: Level | null,
): LevelPlan {
  if (engine) return engine.planLevel(name, { service, instance, codeLevel });
  const level = codeLevel ?? DEFAULT_LEVEL;
  const source = { kind: codeLevel ? "code" : "default", key: null, setting: null } as const;
  return { level, source, mostVerbose: level, forContext: null };
}

/** With no engine, every logger keeps the code's level. */
export function decide(
  host: LoggingHost,
  engine: Engine | null,
  name: string,
  codeLevel: Level | null,
): LevelDecision {
  const byCodeLevel = new Map<Level | null, LevelDecision>();
  function forCodeLevel(given: Level | null): LevelDecision {
    let decision = byCodeLevel.get(given);
    if (!decision) {
      const { level, source, mostVerbose, forContext } = planLevel(engine, name, host, given);
      const current = forContext && ((): LevelResult => forContext(host.context(), host.onWarning));
      decision = { level, source, mostVerbose, current, forCodeLevel };
      byCodeLevel.set(given, decision);
    }
    return decision;
  }
  return forCodeLevel(codeLevel);
}
