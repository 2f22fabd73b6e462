import { and, eq, isNull, not, or, sql } from "drizzle-orm";
import { killedOnlyIn } from "@/lib/features/flags/kill-switches";
import { kills } from "@/lib/features/flags/tables";
import { inBatches, type Sql } from "../db/database";
import { installation } from "../db/tables";
import type { AuditRow } from "../stores/pack";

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

async function noteKills(tx: Sql, rows: AuditRow[]): Promise<void> {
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

function isAdminArriving({ action, after }: AuditRow): boolean {
  return ["user.created", "user.joined"].includes(action) && (after as { role?: string })?.role === "admin";
}

/** Keeps what must still be known of these rows when retention has removed them. */
export async function noteLastingFacts(tx: Sql, rows: AuditRow[]): Promise<void> {
  await noteKills(tx, rows);
  const admin = rows.find(isAdminArriving);
  if (admin)
    await tx.update(installation).set({ firstAdminId: admin.key }).where(isNull(installation.firstAdminId));
  if (rows.some(({ kind }) => kind === "api_key"))
    await tx.update(installation).set({ keyWasMade: true }).where(not(installation.keyWasMade));
}
