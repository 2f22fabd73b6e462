import { and, arrayContains, desc, eq } from "drizzle-orm";
import { flagEnvironment, type Configuration } from "@/lib/core/config/configuration";
import { indexUsages, type Usage } from "@/lib/core/config/references";
import type { Flag } from "@/lib/core/schema/flag";
import { auditEvents } from "@/lib/db/schema";
import { findDocument, latestConfiguration, targetSchema } from "../config/find";
import type { Runtime } from "../runtime/runtime";
import { query } from "../write/verb";

export interface Kill {
  environment: string;
  /** Null when the history cannot say. */
  event: { by: string; at: string; reason: string | null } | null;
}

export interface FlagDetail {
  flag: Flag;
  version: number;
  kills: Kill[];
  /** The public address, for the snippets. */
  url: string;
  /** The other documents that name this flag, and those among them that name each variant. */
  usages: Usage[];
  variantUsages: { variantKey: string; usages: Usage[] }[];
}

const usageIndexes = new WeakMap<Configuration, ReturnType<typeof indexUsages>>();

async function findKill({ database }: Runtime, key: string, environment: string): Promise<Kill> {
  const [row] = await database.sql
    .select({ by: auditEvents.actorName, at: auditEvents.createdAt, reason: auditEvents.comment })
    .from(auditEvents)
    .where(
      and(
        eq(auditEvents.kind, "flag"),
        eq(auditEvents.key, key),
        eq(auditEvents.action, "flag.killed"),
        arrayContains(auditEvents.environments, [environment]),
      ),
    )
    .orderBy(desc(auditEvents.revision))
    .limit(1)
    // The page must show a killed flag even while the database is away.
    .catch(() => []);
  return { environment, event: row ? { ...row, at: row.at.toISOString() } : null };
}

export const getFlagDetail = query(
  { role: "viewer", input: targetSchema },
  async ({ runtime }, { id }): Promise<FlagDetail> => {
    const configuration = await latestConfiguration(runtime);
    const flag = findDocument(runtime, configuration, "flag", id);
    const usagesOf = usageIndexes.get(configuration) ?? indexUsages(configuration);
    usageIndexes.set(configuration, usagesOf);
    const killed = Object.keys(flag.environments).filter((key) => flagEnvironment(flag, key).killSwitch);
    return {
      flag,
      version: runtime.config.stored(flag).version,
      kills: await Promise.all(killed.map((environment) => findKill(runtime, flag.key, environment))),
      url: runtime.settings.url,
      usages: usagesOf("flag", flag.key),
      variantUsages: flag.variants
        .map(({ key }) => ({ variantKey: key, usages: usagesOf("flag", flag.key, key) }))
        .filter(({ usages }) => usages.length > 0),
    };
  },
);
