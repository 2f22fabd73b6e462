import { compileSnapshot } from "@/lib/engine/compile/compile";
import { chainOf, type ChainLink } from "@/lib/engine/levels/chain";
import type { LevelQuery, LevelResult } from "@/lib/engine/types";
import { kindNames, type Configuration } from "@/lib/kernel/model/configuration";
import { projectSnapshot } from "@/lib/kernel/model/project";
import { LEVEL_KINDS } from "./kinds";

/** An environment's levels for a context that matches no rule and no conditional boost. */
export interface GeneralLevels {
  resolve(logger: string, query?: Omit<LevelQuery, "context">): LevelResult;
  /** What the logger inherits from, nearest first, rules included. */
  chain(logger: string): ChainLink[];
}

export function generalLevels(configuration: Configuration, environment: string): GeneralLevels {
  const content = projectSnapshot(configuration, environment, kindNames(LEVEL_KINDS));
  const byKey = <T extends { key: string }>(members: T[]): Map<string, T> =>
    new Map(members.map((member) => [member.key, member]));
  const settings = { loggers: byKey(content.loggers), groups: byKey(content.groups) };
  const engine = compileSnapshot({
    ...content,
    loggers: content.loggers.map((member) => ({ ...member, rules: [] })),
    groups: content.groups.map((member) => ({ ...member, rules: [] })),
    boosts: content.boosts.filter(({ conditions }) => conditions.length === 0),
  });
  return { resolve: (name, query) => engine.levelFor(name, query), chain: (name) => chainOf(name, settings) };
}
