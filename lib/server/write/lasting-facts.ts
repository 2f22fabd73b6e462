import { and, eq, isNull, not, or, sql } from "drizzle-orm";
import type { Flag } from "@/lib/core/schema/flag";
import { inBatches, type Sql } from "@/lib/db/database";
import { installation, kills } from "@/lib/db/schema";
import type { AuditRow } from "../audit/pack";

function killedIn(flag: object | null): string[] {
  const environments = Object.entries((flag as Flag | null)?.environments ?? {});
  return environments.flatMap(([environment, { killSwitch }]) => (killSwitch ? environment : []));
}

/** The kill switches that are on at one side of an edit and not at the other. */
function onlyKilled(rows: AuditRow[], side: "before" | "after"): (typeof kills.$inferInsert)[] {
  return rows.flatMap((row) => {
    const { kind, documentId: flagId, id: eventId, actorName, comment, createdAt } = row;
    if (kind !== "flag" || !flagId) return [];
    const atOtherSide = killedIn(side === "before" ? row.after : row.before);
    return killedIn(row[side])
      .filter((environment) => !atOtherSide.includes(environment))
      .map((environment) => ({ flagId, environment, eventId, actorName, comment, createdAt }));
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
