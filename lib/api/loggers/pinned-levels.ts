import type { Configuration } from "@/lib/core/config/configuration";
import { ROOT_LOGGER } from "@/lib/core/levels/chain";
import type { Level } from "@/lib/core/levels/level";
import { generalLevels, type GeneralLevels } from "@/lib/core/loggers/general-levels";
import { isUnconditional } from "@/lib/core/loggers/settings";
import type { Boost } from "@/lib/core/schema/logging";
import { projectDocument } from "@/lib/core/snapshot/project";
import { runningBoosts } from "@/lib/server/loggers/catalogue";

/**
 * SDKs of other languages resolve levels themselves, and know neither boosts nor inheritance from `root`. Where one of
 * those decides, a logger is shown to them with its effective level as the environment's own: it is pinned.
 */
export type Pins = (logger: string, codeLevel: Level | null) => Level | null;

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

/** Null when nothing can be pinned in this environment. */
export function pinsOf(configuration: Configuration, environment: string): Pins | null {
  const boosts = unconditionalBoosts(configuration, environment);
  if (boosts.length === 0 && !projectDocument("logger", configuration.logger.get(ROOT_LOGGER), environment))
    return null;

  return (logger, codeLevel) => {
    const levels = levelsOf(configuration, environment);
    const chain = levels.chain(logger);
    const { level, source } = levels.resolve(logger, { codeLevel });
    // A logger that a boost leaves alone is pinned too, or it would inherit from its pinned ancestor.
    const underBoost = chain.some(({ kind, key }) => boosts.some((boost) => boost[kind] === key));
    const winner = chain.findIndex(({ kind, key }) => kind === source.kind && key === source.key);
    const root = chain.findIndex(({ kind, key }) => kind === "logger" && key === ROOT_LOGGER);
    return underBoost || (root > 0 && winner >= root) ? level : null;
  };
}
