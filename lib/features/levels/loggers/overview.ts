import { z } from "zod";
import { keySchema } from "@/lib/base/schema/common";
import type { Level } from "@/lib/engine/level";
import { query } from "@/lib/kernel/write/verb";
import type { Boost, Logger, LogGroup } from "../model/schema";
import { loadCatalogue, reportedSpelling, runningBoosts } from "./catalogue";

/** A tuple, with its time in epoch milliseconds rather than ISO text, since there may be tens of thousands. */
export type ServiceReport = [service: string, codeLevel: Level | null, lastSeen: number];

export interface LevelsOverview {
  /** Every known logger, with the services that reported it in this environment. */
  known: [name: string, reports: ServiceReport[]][];
  /** The names that services wrote otherwise than their keys. */
  spellings: [name: string, spelling: string][];
  loggers: Logger[];
  groups: LogGroup[];
  boosts: Boost[];
}

/** All that the browser needs to work out levels, and what a change would do to them, by itself. */
export const getLevelsOverview = query(
  { role: "viewer", input: z.object({ environment: keySchema }) },
  async ({ scope }, { environment }): Promise<LevelsOverview> => {
    const { configuration, sources, names } = await loadCatalogue(scope);
    const reportsOf = (name: string): ServiceReport[] =>
      (sources.get(name) ?? [])
        .filter((source) => source.environment === environment)
        .map(({ service, resolvedLevel, lastSeen }) => [service, resolvedLevel, lastSeen.getTime()]);
    return {
      known: names().map((name) => [name, reportsOf(name)]),
      spellings: [...sources]
        .map(([name, reports]): [string, string] => [name, reportedSpelling(name, reports)])
        .filter(([name, spelling]) => spelling !== name),
      loggers: [...configuration.logger.values()],
      groups: [...configuration.group.values()],
      boosts: runningBoosts(configuration),
    };
  },
);
