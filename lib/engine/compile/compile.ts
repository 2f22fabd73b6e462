import { compareText, type Context } from "@/lib/base/json";
import type { WarningListener } from "../context/warnings";
import type { Evaluation } from "../evaluation";
import { MISSING } from "../flags/results";
import { chooseLevel, LevelResolver } from "../levels/resolver";
import type {
  SnapshotBoost,
  SnapshotChanges,
  SnapshotContent,
  SnapshotGroup,
  SnapshotLogger,
} from "../snapshot/snapshot";
import type { Engine, EngineOptions, LevelPlan, LevelQuery, LevelResult } from "../types";
import { compilerFor, emptyGraph, patchGraph, type Graph } from "./graph";
import type { LinkedFlag } from "./linked-flag";
import { changedMembers } from "./members";
import { namesAnything } from "./references";
import { VersionedMap } from "./versioned-map";

interface LevelMembers {
  loggers: VersionedMap<SnapshotLogger>;
  groups: VersionedMap<SnapshotGroup>;
  boosts: VersionedMap<SnapshotBoost>;
  /** Whether any level rule or boost names a flag or a segment. Worked out on first use. */
  linked?: boolean;
}

function isLinked({ loggers, groups, boosts }: LevelMembers): boolean {
  const rules = [...loggers.values(), ...groups.values()].flatMap(({ rules }) => rules);
  return [...rules, ...boosts.values()].some((rule) => namesAnything(rule?.conditions));
}

function patchLevelMembers(logging: LevelMembers, changes: SnapshotChanges): LevelMembers {
  const loggers = logging.loggers.with(changedMembers(changes, "loggers"));
  const groups = logging.groups.with(changedMembers(changes, "groups"));
  const boosts = logging.boosts.with(changedMembers(changes, "boosts"));
  const same = loggers === logging.loggers && groups === logging.groups && boosts === logging.boosts;
  return same ? logging : { loggers, groups, boosts };
}

function byKey<T extends { key: string }>(members: Iterable<T>): T[] {
  return [...members].sort((a, b) => compareText(a.key, b.key));
}

/** An `Engine` that exposes its parts, for the code that explains its results. */
export class CompiledSnapshot implements Engine {
  readonly flags: VersionedMap<LinkedFlag>;
  private resolver: LevelResolver | null = null;
  private source: SnapshotContent | null = null;

  constructor(
    private readonly environment: string,
    readonly graph: Graph,
    readonly logging: LevelMembers,
    readonly clock: () => number,
  ) {
    this.flags = graph.flags;
  }

  get levels(): LevelResolver {
    const { logging, graph, clock } = this;
    return (this.resolver ??= new LevelResolver(logging, logging.boosts.values(), compilerFor(graph), clock));
  }

  content(): SnapshotContent {
    return (this.source ??= {
      environment: this.environment,
      flags: byKey([...this.graph.flags.values()].map(({ definition }) => definition)),
      segments: byKey([...this.graph.segments.values()].map(({ definition }) => definition)),
      holdouts: byKey(this.graph.holdouts.values()),
      loggers: byKey(this.logging.loggers.values()),
      groups: byKey(this.logging.groups.values()),
      boosts: byKey(this.logging.boosts.values()),
    });
  }

  evaluate(flagKey: string, context: Context, base?: Context, onWarning?: WarningListener): Evaluation {
    return this.flags.get(flagKey)?.evaluate(context, base, onWarning) ?? MISSING;
  }

  levelFor(logger: string, query: LevelQuery = {}): LevelResult {
    const { levels } = this;
    return chooseLevel(
      levels.candidates(logger, query),
      levels.state(query.context, query.service, query.onWarning),
    );
  }

  planLevel(logger: string, query: Omit<LevelQuery, "context"> = {}): LevelPlan {
    return this.levels.plan(logger, query);
  }

  nextBoostExpiry(): number | null {
    return this.levels.nextBoostExpiry();
  }

  sharesLevelsWith(other: Engine | null): boolean {
    const { logging } = this;
    return (
      other instanceof CompiledSnapshot &&
      other.logging === logging &&
      !(logging.linked ??= isLinked(logging))
    );
  }

  patch(changes: SnapshotChanges): { engine: CompiledSnapshot; affectedFlags: string[] } {
    const { graph, affectedFlags } = patchGraph(this.graph, changes, this.clock);
    const logging = patchLevelMembers(this.logging, changes);
    return { engine: new CompiledSnapshot(this.environment, graph, logging, this.clock), affectedFlags };
  }
}

/** Compiles a snapshot once, for any number of evaluations. `content` must not be changed afterwards. */
export function compileSnapshot(content: SnapshotContent, options: EngineOptions = {}): CompiledSnapshot {
  const logging: LevelMembers = {
    loggers: VersionedMap.empty(),
    groups: VersionedMap.empty(),
    boosts: VersionedMap.empty(),
  };
  const empty = new CompiledSnapshot(
    content.environment,
    emptyGraph(),
    logging,
    options.now ?? (() => Date.now()),
  );
  const { engine } = empty.patch({ put: content, remove: {} });
  // Compile all flags now: flags compiled together lie together in memory, and are faster to read.
  for (const flag of engine.flags.values()) flag.plan();
  return engine;
}
