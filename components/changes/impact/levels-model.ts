import { compareText } from "@/lib/base/json";
import type { Level } from "@/lib/engine/level";
import { lineage, ROOT_LOGGER } from "@/lib/engine/levels/chain";
import type { LevelResult } from "@/lib/engine/types";
import { EMPTY_CONFIGURATION } from "@/lib/features/kinds";
import type { LevelsOverview, ServiceReport } from "@/lib/features/levels";
import {
  blankLogger,
  distinctLevels,
  generalLevels,
  isUnconditional,
  targetOfBoost,
  type GeneralLevels,
  type LevelTarget,
  type Logger,
  type LogGroup,
} from "@/lib/features/levels/model";
import type { Configuration } from "@/lib/kernel/model/configuration";

/** The loggers and groups as one environment has them. */
export interface LevelsModel {
  environment: string;
  configuration: Configuration;
  levels: GeneralLevels;
  /** Every known logger, with the services that reported it here. */
  known: ReadonlyMap<string, readonly ServiceReport[]>;
  /** The names that services wrote otherwise than their keys, and the starts of those names. */
  spellings: ReadonlyMap<string, string>;
  services: string[];
}

function byKey<T extends { key: string }>(documents: T[]): Map<string, T> {
  return new Map(documents.map((document) => [document.key, document]));
}

export function buildModel(
  { known, spellings, loggers, groups, boosts }: LevelsOverview,
  environment: string,
): LevelsModel {
  const configuration = {
    ...EMPTY_CONFIGURATION,
    logger: byKey(loggers),
    group: byKey(groups),
    boost: byKey(boosts),
  };
  const services = new Set(known.flatMap(([, reports]) => reports.map(([service]) => service)));
  return {
    environment,
    configuration,
    levels: generalLevels(configuration, environment),
    known: new Map(known),
    spellings: withAncestors(
      spellings,
      new Set(known.flatMap(([name, reports]) => (reports.length > 0 ? name : []))),
    ),
    services: [...services].sort(compareText),
  };
}

/** The name as its service wrote it. */
export function spellingOf({ spellings }: LevelsModel, name: string): string {
  return spellings.get(name) ?? name;
}

export function loggerOf({ configuration }: LevelsModel, name: string): Logger {
  return configuration.logger.get(name) ?? blankLogger(name);
}

export function documentOf(model: LevelsModel, { kind, key }: LevelTarget): Logger | LogGroup | undefined {
  return kind === "logger" ? loggerOf(model, key) : model.configuration.group.get(key);
}

export function reportsOf({ known }: LevelsModel, name: string, service = ""): readonly ServiceReport[] {
  return (known.get(name) ?? []).filter(([reporter]) => service === "" || reporter === service);
}

/** The levels that services' code gave a logger, most verbose first. */
export function codeLevelsOf(model: LevelsModel, name: string, service?: string): Level[] {
  return distinctLevels(reportsOf(model, name, service).map(([, level]) => level));
}

export function effectiveLevel(model: LevelsModel, name: string, service = ""): LevelResult {
  return model.levels.resolve(name, {
    service: service || undefined,
    codeLevel: codeLevelsOf(model, name, service)[0],
  });
}

export function hasDescendants({ known }: LevelsModel, name: string): boolean {
  return (
    name === ROOT_LOGGER || [...known.keys()].some((other) => other !== name && lineage(other).includes(name))
  );
}

/** "from group databases, production" */
export function describeSource(model: LevelsModel, name: string, { source }: LevelResult): string {
  const { environment, configuration } = model;
  if (source.kind === "code") return "from the code";
  if (source.kind === "default") return "the default";
  if (source.kind === "boost") {
    const boost = configuration.boost.get(source.key ?? "");
    const target = boost && targetOfBoost(boost);
    return !target || (target.kind === "logger" && target.key === name)
      ? "boosted"
      : `boost on ${target.kind === "logger" ? spellingOf(model, target.key) : target.key}`;
  }
  const owner =
    source.kind === "group"
      ? `from group ${source.key}`
      : source.key === name
        ? "set here"
        : `from ${spellingOf(model, source.key ?? "")}`;
  return `${owner}, ${source.setting === "base" ? "base level" : environment}`;
}

/** Why some requests or services may get another level than the one shown. */
export function exceptionsOf({ levels, configuration, environment }: LevelsModel, name: string): string[] {
  const chain = levels.chain(name);
  const winner = chain.findIndex(({ settings }) => settings?.environmentLevel ?? settings?.level);
  const ruled = (winner < 0 ? chain : chain.slice(0, winner + 1)).some(
    ({ settings }) => settings?.rules.length,
  );
  const boosted = [...configuration.boost.values()].some(
    (boost) =>
      boost.environment === environment &&
      !isUnconditional(boost) &&
      chain.some(({ kind, key }) => boost[kind] === key) &&
      !lineage(name).some((ancestor) => boost.except.includes(ancestor)),
  );
  return [...(boosted ? ["boosted for some"] : []), ...(ruled ? ["rules apply"] : [])];
}

/** Spells an ancestor that no service has `reported` as the start of its descendant: `Mail` for `Mail::Queue`. */
export function withAncestors(
  spellings: readonly [string, string][],
  reported: ReadonlySet<string>,
): Map<string, string> {
  const starts = spellings.flatMap(([name, spelling]) =>
    // A few letters grow when they are put in lower case.
    (spelling.length === name.length ? lineage(name).slice(1, -1) : [])
      .filter((ancestor) => !reported.has(ancestor))
      .map((ancestor) => [ancestor, spelling.slice(0, ancestor.length)] as const),
  );
  return new Map([...starts, ...spellings]);
}
