import { and, eq, lt, sql, type SQL } from "drizzle-orm";
import { LIMITS } from "@/lib/base/limits";
import { inDeletedEnvironment, prune, unlockedRows } from "@/lib/kernel/reports/statements";
import type { Runtime } from "@/lib/kernel/runtime/runtime";
import { retainedSince } from "../retention";
import { flagCounts, flagReads, missingReads } from "../tables";

/** One statement moves the hours, so that nodes which sweep at once count each of them exactly once. */
function rollUp(before: Date): SQL {
  const old = and(eq(flagCounts.span, "hour"), lt(flagCounts.startsAt, before)) as SQL;
  return sql`
    with hours as (delete from ${flagCounts} where ${unlockedRows(flagCounts, old)} returning *)
    insert into ${flagCounts} (flag, environment, span, starts_at, variant, count)
    select flag, environment, 'day', date_trunc('day', starts_at, 'UTC'), variant, sum(count)
    from hours group by 1, 2, 4, 5 order by 1, 2, 4, 5
    on conflict (flag, environment, span, starts_at, variant)
    do update set count = ${flagCounts.count} + excluded.count`;
}

export async function pruneUsage({ database: { sql: on } }: Runtime): Promise<void> {
  const since = retainedSince("usage");
  await on.execute(rollUp(retainedSince("hourlyCounts")));
  const gone = sql`(${lt(flagCounts.startsAt, since)} or ${inDeletedEnvironment(on, flagCounts)})`;
  await on.delete(flagCounts).where(unlockedRows(flagCounts, gone));
  await prune(on, flagReads, since, LIMITS.flagReadsPerEnvironment);
  await prune(on, missingReads, retainedSince("missingFlags"), LIMITS.missingFlagsPerEnvironment);
}
