import type { CompiledSnapshot } from "../compile/compile";
import { normaliseLoggerName } from "../level";
import { chooseLevel, type Candidate } from "../levels/resolver";
import type { LevelQuery } from "../types";
import type { LevelExplanation, MatchTrace, SettingTrace } from "./explanation";
import { ConditionTracer } from "./tracer";

/** The chain that a logger inherits through, the link that won, and the boosts on top of it. */
export function explainLevel(
  engine: CompiledSnapshot,
  logger: string,
  query: LevelQuery = {},
): LevelExplanation {
  const { chain, configured, boosts } = engine.levels.candidates(logger, query);
  const state = engine.levels.state(query.context, query.service);
  const configuredLevel = chooseLevel({ configured, boosts: [] }, state);
  const result = chooseLevel({ configured, boosts }, state);

  const tracer = new ConditionTracer(engine.graph, state);
  const matchOf = ({ when, conditions }: Candidate): MatchTrace | null => when && tracer.match(conditions);
  const settings = configured.map((candidate) => ({
    ...candidate.result,
    match: matchOf(candidate),
    won: candidate.result === configuredLevel,
  }));

  return {
    logger: normaliseLoggerName(logger),
    chain: chain.map(({ kind, key }) => ({
      kind,
      key,
      settings: settings.filter(({ source }) => source.kind === kind && source.key === key),
    })),
    fallback: settings.at(-1) as SettingTrace,
    boosts: boosts.map((boost) => {
      const key = boost.result.source.key as string;
      const expiresAt = engine.logging.boosts.get(key)?.expiresAt as string;
      return {
        key,
        level: boost.result.level,
        expiresAt,
        match: matchOf(boost),
        won: boost.result === result,
      };
    }),
    result,
  };
}
