import { desc, gte, sql } from "drizzle-orm";
import { z } from "zod";
import { missingReads, retainedSince } from "@/lib/features/insight";
import { query } from "@/lib/kernel/write/verb";
import { flagKeySchema } from "./model/flag";

const MOST_LISTED = 100;

export interface MissingFlag {
  key: string;
  /** `invalid`: no flag can have this key, so the code has to change. */
  status: "absent" | "archived" | "invalid";
  services: string[];
  environments: string[];
  count: number;
  lastReadAt: string;
}

/** Keys that code reads, in any environment, and for which it gets only its own default. The most read come first. */
export const getMissingFlags = query({ role: "viewer", input: z.object({}) }, async ({ runtime, scope }) => {
  const { flag, service, environment, count, seenAt } = missingReads;
  const rows = await runtime.database.sql
    .select({
      key: flag,
      services: sql<string[]>`array_agg(distinct ${service})`,
      environments: sql<string[]>`array_agg(distinct ${environment})`,
      count: sql`sum(${count})`.mapWith(Number),
      last: sql`max(${seenAt})`.mapWith(seenAt),
    })
    .from(missingReads)
    .where(gte(seenAt, retainedSince("missingFlags")))
    .groupBy(flag)
    .orderBy(desc(sql`sum(${count})`), flag);

  const flags = scope.config.current().flag;
  const missing = rows.filter(({ key }) => flags.get(key)?.archived !== false);
  const statusOf = (key: string): MissingFlag["status"] =>
    flags.has(key) ? "archived" : flagKeySchema.safeParse(key).success ? "absent" : "invalid";
  const items = missing.slice(0, MOST_LISTED).map(({ last, ...row }): MissingFlag => ({
    ...row,
    status: statusOf(row.key),
    lastReadAt: last.toISOString(),
  }));
  return { items, total: missing.length };
});
