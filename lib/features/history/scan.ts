import { and, desc, sql, type SQL } from "drizzle-orm";
import { auditEvents } from "@/lib/kernel/db/tables";
import { AUDIT_HEADER, type AuditHeader, type HistoryReader } from "./rebuild";
import { toEventViews, type AuditEventView } from "./view";

const ROWS_AT_ONCE = 200;

export const NEWEST_FIRST = [desc(auditEvents.revision), desc(auditEvents.position)];

/** Every matching audit event, newest first, a batch at a time. Writes meanwhile neither repeat nor skip one. */
export async function* scanEvents(
  reader: HistoryReader,
  where: SQL | undefined,
): AsyncGenerator<AuditEventView[]> {
  let last: AuditHeader | undefined;
  do {
    const older =
      last && sql`(${auditEvents.revision}, ${auditEvents.position}) < (${last.revision}, ${last.position})`;
    const headers: AuditHeader[] = await reader.on
      .select(AUDIT_HEADER)
      .from(auditEvents)
      .where(and(where, older))
      .orderBy(...NEWEST_FIRST)
      .limit(ROWS_AT_ONCE);
    yield await toEventViews(reader, headers);
    last = headers[ROWS_AT_ONCE - 1];
  } while (last);
}
