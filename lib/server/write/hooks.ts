import type { Change, StagedEdit } from "./change";
import type { AuditRow } from "./persist";

// PLACEHOLDER: all three run inside the write's transaction.

/** Stores the edits as a change request and returns its id, or returns null if they may apply now. */
export async function holdForApproval(_change: Change, _edits: StagedEdit[]): Promise<string | null> {
  return null;
}

/** Runs for edits that are about to apply. It may `change.record` what it does. */
export async function beforeApply(_change: Change, _edits: StagedEdit[]): Promise<void> {}

export async function afterAudit(_change: Change, _rows: AuditRow[]): Promise<void> {}
