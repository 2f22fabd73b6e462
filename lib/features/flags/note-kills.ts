import { and, eq, or, sql } from "drizzle-orm";
import { inBatches } from "@/lib/kernel/db/database";
import type { AuditRow } from "@/lib/kernel/stores/pack";
import type { Change } from "@/lib/kernel/write/change";
import { killedOnlyIn } from "./kill-switches";
import { kills } from "./tables";

/** The kill switches that are on at one side of an edit and not at the other. */
function onlyKilled(rows: AuditRow[], side: "before" | "after"): (typeof kills.$inferInsert)[] {
  return rows.flatMap((row) => {
    const { kind, documentId: flagId, id: eventId, actorName, comment, createdAt } = row;
    if (kind !== "flag" || !flagId) return [];
    return killedOnlyIn(row[side], side === "before" ? row.after : row.before).map((environment) => ({
      flagId,
      environment,
      eventId,
      actorName,
      comment,
      createdAt,
    }));
  });
}

/** Keeps who killed a flag, which must still be known when retention has removed the audit row. */
export async function noteKills({ tx }: Change, rows: AuditRow[]): Promise<void> {
  await inBatches(onlyKilled(rows, "before"), (released) => {
    const each = released.map(({ flagId, environment }) =>
      and(eq(kills.flagId, flagId), eq(kills.environment, environment)),
    );
    return tx.delete(kills).where(or(...each));
  });
  await inBatches(onlyKilled(rows, "after"), (killed) =>
    tx
      .insert(kills)
      .values(killed)
      .onConflictDoUpdate({
        target: [kills.flagId, kills.environment],
        set: {
          eventId: sql`excluded.event_id`,
          actorName: sql`excluded.actor_name`,
          comment: sql`excluded.comment`,
          createdAt: sql`excluded.created_at`,
        },
      }),
  );
}
