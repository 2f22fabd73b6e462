import type { Change, StagedEdit } from "./change";

// PLACEHOLDER: both run inside the write's transaction.

/** Stores the edits as a change request and returns its id, or returns null if they may apply now. */
export async function holdForApproval(_change: Change, _edits: StagedEdit[]): Promise<string | null> {
  return null;
}

/** Runs for edits that are about to apply. It may `change.record` what it does. */
export async function beforeApply(_change: Change, _edits: StagedEdit[]): Promise<void> {}
