import type { Level } from "@/lib/engine/level";
import type { Configuration } from "@/lib/kernel/model/configuration";
import { codeLevelOf, loggersNamedBy, runningBoosts } from "../loggers/catalogue";
import { isPinned } from "../loggers/pins";
import type { LoggerSource } from "../loggers/sources";
import { generalLevels, type GeneralLevels } from "../model/general-levels";
import type { Boost } from "../model/schema";
import { isUnconditional } from "../model/settings";

// Clients of smplkit's protocol resolve levels themselves, and only those of managed loggers. They know neither boosts
// nor `root`, and never go back to the code's level. Where that would make them wrong, a logger is shown to them with
// its effective level as the environment's own: it is pinned.

export interface Standing {
  /** Whether a setting or a boost bears on the logger now. */
  moved: boolean;
  /** Null when the client works the level out by itself. */
  pin: Level | null;
}

const compiled = new WeakMap<Configuration, Map<string, GeneralLevels>>();

function levelsOf(configuration: Configuration, environment: string): GeneralLevels {
  const byEnvironment = compiled.get(configuration) ?? new Map<string, GeneralLevels>();
  const levels = byEnvironment.get(environment) ?? generalLevels(configuration, environment);
  compiled.set(configuration, byEnvironment.set(environment, levels));
  return levels;
}

export function unconditionalBoosts(configuration: Configuration, environment: string): Boost[] {
  return runningBoosts(configuration).filter(
    (boost) => boost.environment === environment && isUnconditional(boost),
  );
}

/** The function takes the logger's sources in this environment. */
export function standingsIn(
  configuration: Configuration,
  environment: string,
): (logger: string, sources: readonly LoggerSource[]) => Standing {
  const boosts = unconditionalBoosts(configuration, environment);
  const levels = levelsOf(configuration, environment);

  return (logger, sources) => {
    const chain = levels.chain(logger);
    // Also pin a logger that a boost leaves out: in its own library it would inherit from its boosted ancestor.
    const moved = chain.some(
      ({ kind, key, settings }) => settings || boosts.some((boost) => boost[kind] === key),
    );
    if (!moved && !sources.some(isPinned)) return { moved, pin: null };
    const { level, source } = levels.resolve(logger, { codeLevel: codeLevelOf(sources) });
    const winner = chain.findIndex(({ kind, key }) => kind === source.kind && key === source.key);
    const ownOrItsGroups = winner >= 0 && !chain.slice(1, winner + 1).some(({ kind }) => kind === "logger");
    return { moved, pin: ownOrItsGroups ? null : level };
  };
}

/** Every logger that the environment's SDK keys can read, with its pin. */
export function pinsIn(
  configuration: Configuration,
  environment: string,
  reported: ReadonlyMap<string, readonly LoggerSource[]>,
): Map<string, Level | null> {
  const standingOf = standingsIn(configuration, environment);
  const boosted = unconditionalBoosts(configuration, environment).flatMap(loggersNamedBy);
  const named = new Set([...boosted, ...configuration.logger.keys()]);
  const pins = new Map<string, Level | null>();
  for (const logger of new Set([...named, ...reported.keys()])) {
    const sources = (reported.get(logger) ?? []).filter((source) => source.environment === environment);
    if (sources.length > 0 || named.has(logger)) pins.set(logger, standingOf(logger, sources).pin);
  }
  return pins;
}
