import { z } from "zod";
import { compareText } from "@/lib/base/json";
import { LIMITS } from "@/lib/base/limits";
import { MINUTE_MS } from "@/lib/base/time";
import { normaliseLoggerName } from "@/lib/engine/level";
import { ROOT_LOGGER } from "@/lib/engine/levels/chain";
import type { LevelQuery } from "@/lib/engine/types";
import { applyEdits } from "@/lib/kernel/model/configuration";
import { query } from "@/lib/kernel/write/verb";
import { loadCatalogue, reportedSpelling } from "../loggers/catalogue";
import { generalLevels } from "../model/general-levels";
import { boostFields, type Boost } from "../model/schema";
import { targetOfBoost, type LevelTarget } from "../model/settings";

const MOST_TARGETS = 40;
const MOST_NAMED = 200;

export interface BoostTarget extends LevelTarget {
  name: string;
}

const depthOf = (name: string): number => (name === ROOT_LOGGER ? Infinity : name.split(".").length);

/** What can be boosted: groups, then loggers from the top of the tree down. */
export const findBoostTargets = query(
  { role: "viewer", input: z.object({ search: z.string().max(LIMITS.nameLength).default("") }) },
  async ({ scope }, { search }): Promise<BoostTarget[]> => {
    const { configuration, sources, names } = await loadCatalogue(scope);
    const wanted = normaliseLoggerName(search.trim());
    const groups = [...configuration.group.values()]
      .filter(({ key, name }) => normaliseLoggerName(`${key}\n${name}`).includes(wanted))
      .sort((a, b) => Number(a.parent !== null) - Number(b.parent !== null) || compareText(a.key, b.key));
    const loggers = names()
      .filter((name) => name.includes(wanted))
      .map((name) => ({ name, rank: name === wanted ? 0 : depthOf(name) }))
      .sort((a, b) => a.rank - b.rank);
    return [
      ...groups.slice(0, MOST_TARGETS).map(({ key, name }): BoostTarget => ({ kind: "group", key, name })),
      ...loggers.slice(0, MOST_TARGETS).map(({ name }): BoostTarget => ({
        kind: "logger",
        key: name,
        name: reportedSpelling(name, sources.get(name)),
      })),
    ];
  },
);

export interface BoostReach {
  /** The target logger's name as its service wrote it. */
  spelling: string | null;
  /** The first of the known loggers under the target. */
  covered: string[];
  /** How many of them would become more verbose in a service that has reported them. */
  raised: number;
  /** The services that have reported one of them in this environment. */
  services: string[];
  /** Those of them in which one would get louder. */
  raisedIn: string[];
}

/** What a boost would do, for a context that meets its conditions. */
export const getBoostReach = query(
  {
    role: "viewer",
    input: boostFields.pick({
      logger: true,
      group: true,
      environment: true,
      level: true,
      service: true,
      except: true,
    }),
  },
  async ({ scope }, input): Promise<BoostReach> => {
    const { configuration, sources, names } = await loadCatalogue(scope);
    const { environment } = input;
    const expiresAt = new Date(Date.now() + MINUTE_MS).toISOString();
    const boost: Boost = { ...input, key: "proposed", expiresAt, conditions: [], reason: "", startedBy: "" };
    const before = generalLevels(configuration, environment);
    const after = generalLevels(
      applyEdits(configuration, [{ kind: "boost", key: boost.key, after: boost }]),
      environment,
    );

    const target = targetOfBoost(boost);
    const covered = names().filter((name) =>
      before.chain(name).some(({ kind, key }) => kind === target.kind && key === target.key),
    );
    const services = new Set<string>();
    const raisedIn = new Set<string>();
    const rises = (name: string, asked: LevelQuery): boolean =>
      before.resolve(name, asked).level !== after.resolve(name, asked).level;
    const raised = covered.filter((name) => {
      const seen = (sources.get(name) ?? []).filter((source) => source.environment === environment);
      const rising = seen.filter((source) =>
        rises(name, { service: source.service, codeLevel: source.resolvedLevel }),
      );
      for (const source of seen) services.add(source.service);
      for (const source of rising) raisedIn.add(source.service);
      return rising.length > 0;
    });
    return {
      spelling: input.logger && reportedSpelling(input.logger, sources.get(input.logger)),
      covered: covered.slice(0, MOST_NAMED),
      raised: raised.length,
      services: [...services].sort(compareText),
      raisedIn: [...raisedIn].sort(compareText),
    };
  },
);
