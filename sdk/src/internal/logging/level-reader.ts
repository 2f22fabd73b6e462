import type { Context } from "@/lib/base/json";
import { normaliseLoggerName, type Level } from "@/lib/engine/level";
import type { Engine, LevelPlan } from "@/lib/engine/types";
import { planLevel } from "./decision";
import type { LoggingHost } from "./host";

const MOST_PLANS = 10_000;

/** Makes `levelFor`. It keeps each name's plan until the snapshot changes, a boost ends or the clock is corrected, and needs no timer. */
export function createLevelReader(
  host: LoggingHost,
  codeLevelOf: (key: string) => Level | null,
): (name: string, context?: Context) => Level {
  const plans = new Map<string, { key: string; codeLevel: Level | null; plan: LevelPlan }>();
  let plannedWith: Engine | null = null;
  let plannedSkew: number | null = null;
  let validUntil: number | null = null;

  return (name, context) => {
    const engine = host.engine();
    if (
      engine !== plannedWith ||
      host.clock.skewMs !== plannedSkew ||
      plans.size >= MOST_PLANS ||
      (validUntil !== null && host.clock.now() >= validUntil)
    ) {
      plans.clear();
      plannedWith = engine;
      plannedSkew = host.clock.skewMs;
      validUntil = engine?.nextBoostExpiry() ?? null;
    }
    let entry = plans.get(name);
    if (!entry || entry.codeLevel !== codeLevelOf(entry.key)) {
      const key = normaliseLoggerName(String(name).trim());
      const codeLevel = codeLevelOf(key);
      entry = { key, codeLevel, plan: planLevel(engine, key, host, codeLevel) };
      plans.set(name, entry);
    }
    return (entry.plan.forContext?.(host.context(context), host.onWarning) ?? entry.plan).level;
  };
}
