import { and, eq, gt, sql } from "drizzle-orm";
import { auditEvents } from "@/lib/kernel/db/tables";
import type { Edit } from "@/lib/kernel/model/configuration";
import type { AuditEntry } from "./entries";
import type { Reader } from "./rebuild";
import { scanEntries } from "./scan";
import { overlaps, scopeOf } from "./take-back";

const MOST_LATER_CHANGES = 20;

/** The edits that committed together. */
export interface PastWrite {
  revision: number;
  edits: (Edit & { action: string })[];
}

/** The newest changes since `write` to what it touched. One to another environment of a flag is not among them. */
export async function laterChanges(reader: Reader, write: PastWrite): Promise<AuditEntry[]> {
  const { kind, key, revision } = auditEvents;
  const touched = reader.on.select({ kind, key }).from(auditEvents).where(eq(revision, write.revision));
  const scopes = new Map(
    write.edits.map((edit) => [`${edit.kind} ${edit.key}`, scopeOf(reader.scope.runtime.kinds, edit)]),
  );
  const found: AuditEntry[] = [];
  for await (const entries of scanEntries(
    reader,
    and(gt(revision, write.revision), sql`(${kind}, ${key}) in ${touched}`),
  )) {
    found.push(
      ...entries.filter(
        (entry) => entry.undoable && overlaps(entry.scope, scopes.get(`${entry.kind} ${entry.key}`) ?? []),
      ),
    );
    if (found.length >= MOST_LATER_CHANGES) break;
  }
  return found.slice(0, MOST_LATER_CHANGES);
}
