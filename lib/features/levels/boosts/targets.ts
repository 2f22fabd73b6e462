import { z } from "zod";
import { compareText } from "@/lib/base/json";
import { LIMITS } from "@/lib/base/limits";
import { MINUTE_MS } from "@/lib/base/time";
import { ROOT_LOGGER } from "@/lib/engine/levels/chain";
import type { LevelQuery } from "@/lib/engine/types";
import { applyEdits } from "@/lib/kernel/model/configuration";
import { query } from "@/lib/kernel/write/verb";
import { loadCatalogue } from "../loggers/catalogue";
import { branchSpelling, loggerBranches, type LoggerBranch } from "../loggers/packages";
import { generalLevels } from "../model/general-levels";
import { loggerMeantBy, searchableName } from "../model/logger-search";
import { boostFields, type Boost } from "../model/schema";
import { targetOfBoost, type LevelTarget } from "../model/settings";

const MOST_TARGETS = 40;
const MOST_NAMED = 200;

export interface BoostTarget extends LevelTarget {
  name: string;
  /** How many known loggers a boost on it covers. Absent for a group. */
  loggers?: number;
}

const depthOf = (name: string): number => searchableName(name).split(".").length;

/** Lower is closer: the very name, then a name that ends in it, then any other. The root covers too much to lead. */
function closeness(key: string, wanted: string): number {
  const name = searchableName(key);
  if (name === wanted) return 0;
  if (key === ROOT_LOGGER) return 3;
  return name.endsWith(`.${wanted}`) ? 1 : 2;
}

function matchingBranches(branches: LoggerBranch[], wanted: string): LoggerBranch[] {
  return branches
    .filter(({ key }) => searchableName(key).includes(wanted))
    .map((branch) => ({ branch, rank: closeness(branch.key, wanted), depth: depthOf(branch.key) }))
    .filter(({ branch, rank }) => !branch.redundant || rank <= 1)
    .sort((a, b) => {
      const wider = b.branch.loggers - a.branch.loggers;
      return a.rank - b.rank || (wanted ? wider || a.depth - b.depth : a.depth - b.depth || wider);
    })
    .map(({ branch }) => branch);
}

/** What can be boosted. The very name comes first, then groups, and then each package before the loggers in it. */
export const findBoostTargets = query(
  { role: "viewer", input: z.object({ search: z.string().max(LIMITS.nameLength).default("") }) },
  async ({ scope }, { search }): Promise<BoostTarget[]> => {
    const catalogue = await loadCatalogue(scope);
    const wanted = searchableName(search);
    const groups = [...catalogue.configuration.group.values()]
      .filter(({ key, name }) => searchableName(`${key}\n${name}`).includes(wanted))
      .sort((a, b) => Number(a.parent !== null) - Number(b.parent !== null) || compareText(a.key, b.key));
    const branches = matchingBranches(loggerBranches(catalogue), wanted);
    const exactness = ({ key }: BoostTarget): number =>
      Number(searchableName(key) === wanted) + Number(key === loggerMeantBy(search));
    return [
      ...groups.slice(0, MOST_TARGETS).map(({ key, name }): BoostTarget => ({ kind: "group", key, name })),
      ...branches
        .slice(0, MOST_TARGETS)
        .map(({ key, name, loggers }): BoostTarget => ({ kind: "logger", key, name, loggers })),
    ].sort((a, b) => exactness(b) - exactness(a));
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
      spelling: input.logger && branchSpelling(input.logger, sources),
      covered: covered.slice(0, MOST_NAMED),
      raised: raised.length,
      services: [...services].sort(compareText),
      raisedIn: [...raisedIn].sort(compareText),
    };
  },
);
