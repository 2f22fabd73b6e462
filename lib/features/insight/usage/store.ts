import { LIMITS } from "@/lib/base/limits";
import { HOUR_MS } from "@/lib/base/time";
import { createBatch } from "@/lib/kernel/reports/batch";
import { createTopicCache } from "@/lib/kernel/reports/cache";
import { trim, upsert } from "@/lib/kernel/reports/statements";
import { reportedText } from "@/lib/kernel/reports/text";
import { defineService } from "@/lib/kernel/runtime/runtime";
import { flagCounts, flagReads, missingReads } from "../tables";
import { Tally } from "./tally";

const TOPIC = "insight";
const WAITING_ROWS = 100_000;
/** Stands for the variant where a flag gave none of its own, as while it is archived. */
export const NO_VARIANT = "";

function addCounts<Row extends { count: number }>(older: Row, newer: Row): Row {
  return { ...newer, count: older.count + newer.count };
}

export const usageStore = defineService("usage", (runtime) => {
  const { sql } = runtime.database;
  const cache = createTopicCache(runtime, TOPIC);
  // Apart, so that code which makes up keys cannot crowd out the flags that exist.
  const served = new Tally(WAITING_ROWS);
  const missed = new Tally(LIMITS.missingFlagsPerEnvironment);

  /** Only flags and variants that exist get rows of their own, which is what bounds the tables. */
  function collect(): void {
    const seenAt = new Date();
    const startsAt = new Date(seenAt.getTime() - (seenAt.getTime() % HOUR_MS));
    const flags = runtime.defaultScope.config.current().flag;
    for (const { environment, flag, count, ...read } of [...served.take(), ...missed.take()]) {
      const service = reportedText(read.service);
      if (read.variant === null)
        missing.add({ environment, flag: reportedText(flag, LIMITS.keyLength), service, count, seenAt });
      const variants = flags.get(flag)?.variants;
      if (!variants) continue;
      const variant = variants.find(({ key }) => key === read.variant)?.key ?? NO_VARIANT;
      counts.add({ flag, environment, span: "hour", startsAt, variant, count });
      reads.add({ flag, environment, service, variant, firstSeenAt: seenAt, seenAt });
    }
  }

  const counts = createBatch<typeof flagCounts.$inferSelect>(runtime, {
    topic: TOPIC,
    capacity: WAITING_ROWS,
    keyOf: ({ flag, environment, startsAt, variant }) => `${flag} ${environment} ${+startsAt} ${variant}`,
    merge: addCounts,
    collect,
    write: (rows) => upsert(sql, flagCounts, rows, { add: [flagCounts.count] }),
  });
  const reads = createBatch<typeof flagReads.$inferSelect>(runtime, {
    topic: TOPIC,
    capacity: WAITING_ROWS,
    keyOf: ({ flag, environment, variant, service }) => `${flag} ${environment} ${variant} ${service}`,
    merge: ({ firstSeenAt }, newer) => ({ ...newer, firstSeenAt }),
    collect,
    write: (rows) => upsert(sql, flagReads, rows),
    written: cache.clear,
  });
  const missing = createBatch<typeof missingReads.$inferSelect>(runtime, {
    topic: TOPIC,
    capacity: 5 * LIMITS.missingFlagsPerEnvironment,
    keyOf: ({ environment, flag, service }) => `${environment} ${flag}\0${service}`,
    merge: addCounts,
    collect,
    write: (rows) => upsert(sql, missingReads, rows, { add: [missingReads.count] }),
    written: () => trim(sql, missingReads, LIMITS.missingFlagsPerEnvironment),
  });

  const flush = async (): Promise<void> =>
    void (await Promise.all([counts, reads, missing].map((batch) => batch.flush())));
  return { served, missed, cache, flush };
});
