import { isNull, not } from "drizzle-orm";
import { installation } from "@/lib/kernel/db/tables";
import type { AuditRow } from "@/lib/kernel/stores/pack";
import type { Change } from "@/lib/kernel/write/change";

function isAdminArriving({ action, after }: AuditRow): boolean {
  return ["user.created", "user.joined"].includes(action) && (after as { role?: string })?.role === "admin";
}

/** Keeps who the first admin was, and that a key was made, for when retention has removed the audit rows. */
export async function noteFirsts({ tx }: Change, rows: AuditRow[]): Promise<void> {
  const admin = rows.find(isAdminArriving);
  if (admin)
    await tx.update(installation).set({ firstAdminId: admin.key }).where(isNull(installation.firstAdminId));
  if (rows.some(({ kind }) => kind === "api_key"))
    await tx.update(installation).set({ keyWasMade: true }).where(not(installation.keyWasMade));
}
