import { compareText, type Context } from "@/lib/base/json";
import type { ConditionCompiler } from "../conditions/compiler";
import type { Condition } from "../conditions/condition";
import { UNSUPPORTED, type Predicate } from "../conditions/predicate";
import { EvaluationState } from "../context/evaluation-state";
import { EMPTY_CONTEXT } from "../context/members";
import type { WarningListener } from "../context/warnings";
import { LEVELS, normaliseLoggerName, type Level } from "../level";
import { findDefect, isSoundLevelRule } from "../snapshot/defects";
import type { SnapshotBoost } from "../snapshot/snapshot";
import type { LevelPlan, LevelQuery, LevelResult, LevelSource } from "../types";
import { chainOf, type ChainLink, type LevelSettings } from "./chain";

/** A level that a logger may get: always, or for the contexts that meet some conditions. */
export interface Candidate {
  result: LevelResult;
  conditions: readonly Condition[];
  /** Null when there are no conditions. */
  when: Predicate | null;
}

export interface Candidates {
  chain: ChainLink[];
  /** In order of precedence. The last is the level from the code, or the default. */
  configured: Candidate[];
  /** The running boosts that cover the logger, most verbose first. */
  boosts: Candidate[];
}

const NO_CONDITIONS: readonly Condition[] = [];

/** Lower is more verbose. */
function rank(level: Level): number {
  return LEVELS.indexOf(level);
}

function levelResult(
  level: Level,
  kind: LevelSource["kind"],
  key: string | null = null,
  setting: LevelSource["setting"] = null,
): LevelResult {
  return Object.freeze({ level, source: Object.freeze({ kind, key, setting }) });
}

const DEFAULT_LEVEL = levelResult("INFO", "default");

function covers(boost: SnapshotBoost, chain: readonly ChainLink[]): boolean {
  const except = Array.isArray(boost.except) ? boost.except : [];
  return (
    chain.some(({ kind, key }) => boost[kind] === key) &&
    !chain.some(({ kind, key }) => kind === "logger" && except.includes(key))
  );
}

function isMeantFor(boost: SnapshotBoost, { service, instance }: LevelQuery): boolean {
  if (boost.instance != null) return boost.instance === instance;
  return !boost.service || boost.service === service;
}

export function applies({ when }: Candidate, state: EvaluationState): boolean {
  try {
    return when === null || when(state) === true;
  } catch {
    // A getter in the caller's context threw.
    state.warn("unreadable");
    return false;
  }
}

/** The first configured level that applies, unless a boost that applies is more verbose. */
export function chooseLevel(
  { configured, boosts }: Omit<Candidates, "chain">,
  state: EvaluationState,
): LevelResult {
  const result = configured.find((candidate) => applies(candidate, state))?.result ?? DEFAULT_LEVEL;
  const limit = rank(result.level);
  return boosts.find((boost) => rank(boost.result.level) < limit && applies(boost, state))?.result ?? result;
}

/** The levels up to the first one that always applies. Later ones can never be reached. */
function reachable(candidates: Candidate[]): Candidate[] {
  const last = candidates.findIndex(({ when }) => when === null);
  return last < 0 ? candidates : candidates.slice(0, last + 1);
}

export class LevelResolver {
  private readonly boosts: { boost: SnapshotBoost; endsAt: number }[];
  private readonly predicates = new Map<readonly Condition[], Predicate>();

  constructor(
    private readonly settings: LevelSettings,
    boosts: Iterable<SnapshotBoost>,
    private readonly compiler: ConditionCompiler,
    private readonly clock: () => number,
  ) {
    this.boosts = [...boosts]
      .filter((boost) => !findDefect("boosts", boost))
      .sort((a, b) => rank(a.level) - rank(b.level) || compareText(a.key, b.key))
      .map((boost) => ({ boost, endsAt: Date.parse(boost.expiresAt) }));
  }

  nextBoostExpiry(): number | null {
    const now = this.clock();
    const next = this.boosts.reduce(
      (soonest, { endsAt }) => (endsAt > now ? Math.min(soonest, endsAt) : soonest),
      Infinity,
    );
    return next === Infinity ? null : next;
  }

  state(
    context: Context | undefined,
    service: string | undefined,
    onWarning?: WarningListener,
  ): EvaluationState {
    return EvaluationState.open(
      context,
      service ? { service: { key: service } } : undefined,
      this.clock,
      onWarning,
    );
  }

  candidates(logger: string, query: LevelQuery): Candidates {
    const { codeLevel } = query;
    const name = normaliseLoggerName(logger);
    const chain = chainOf(name, this.settings);
    const fromCode = codeLevel && rank(codeLevel) >= 0 && !this.settings.loggers.has(name);
    const last = this.candidate(fromCode ? levelResult(codeLevel, "code") : DEFAULT_LEVEL);
    const now = this.clock();
    return {
      chain,
      configured: [...chain.flatMap((link) => this.configuredBy(link)), last],
      boosts: this.boosts
        .filter(({ boost, endsAt }) => endsAt > now && isMeantFor(boost, query))
        .filter(({ boost }) => covers(boost, chain))
        .map(({ boost }) => this.candidate(levelResult(boost.level, "boost", boost.key), boost.conditions)),
    };
  }

  plan(logger: string, query: LevelQuery): LevelPlan {
    const all = this.candidates(logger, query);
    const configured = reachable(all.configured);
    const quietest = Math.max(...configured.map(({ result }) => rank(result.level)));
    const boosts = reachable(all.boosts).filter(({ result }) => rank(result.level) < quietest);
    const candidates = { configured, boosts };
    const possible = [...configured, ...boosts];

    const state = this.state(EMPTY_CONTEXT, query.service);
    const plain = chooseLevel(candidates, state);
    return {
      ...plain,
      mostVerbose:
        LEVELS.find((level) => possible.some(({ result }) => result.level === level)) ?? plain.level,
      forContext: possible.some(({ when }) => when !== null)
        ? (context, onWarning) => {
            const inner = EvaluationState.open(context, state.base, this.clock, onWarning);
            const result = chooseLevel(candidates, inner);
            EvaluationState.close(inner);
            return result;
          }
        : null,
    };
  }

  private configuredBy({ kind, key, settings }: ChainLink): Candidate[] {
    if (!settings) return [];
    const { rules, environmentLevel, level } = settings;
    const set = (
      level: Level | null,
      setting: LevelSource["setting"],
      conditions?: Condition[],
    ): Candidate[] =>
      level && rank(level) >= 0 ? [this.candidate(levelResult(level, kind, key, setting), conditions)] : [];
    return [
      ...(Array.isArray(rules) ? rules : [])
        .filter(isSoundLevelRule)
        .flatMap((rule) => set(rule.level, "rule", rule.conditions)),
      ...set(environmentLevel, "environment"),
      ...set(level, "base"),
    ];
  }

  private candidate(result: LevelResult, conditions?: readonly Condition[]): Candidate {
    if (!conditions || conditions.length === 0) return { result, conditions: NO_CONDITIONS, when: null };
    let when = this.predicates.get(conditions);
    if (!when) {
      try {
        when = this.compiler.all(conditions);
      } catch {
        when = UNSUPPORTED;
      }
      this.predicates.set(conditions, when);
    }
    return { result, conditions, when };
  }
}
