import type { Level } from "@/lib/engine/level";
import type { LevelRule } from "@/lib/engine/snapshot/rule-schema";
import type { Logger, LogGroup } from "../model/schema";

export type WireEnvironments = Record<string, { level: Level | null; rules?: LevelRule[] }>;

/** The settings that a key may see: an SDK key only its own environment's. */
export function presentEnvironments(
  { environments }: Logger | LogGroup,
  only: string | null,
): WireEnvironments {
  return Object.fromEntries(
    Object.entries(environments)
      .filter(([environment]) => only === null || environment === only)
      .map(([environment, { level, rules }]) => [
        environment,
        rules.length > 0 ? { level, rules } : { level },
      ]),
  );
}
