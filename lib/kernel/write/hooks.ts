import { defineHook } from "../runtime/hook";
import type { AuditRow } from "../stores/pack";
import type { Change, StagedEdit } from "./change";

// These run in this order, inside the write's transaction. A handler that throws refuses the whole write.

/** Checks what a verb has staged, in a rehearsal too, so that no undo or import gets around a rule. */
export const checkHook = defineHook<[change: Change, edits: StagedEdit[]]>("check");

/** Gives the id of the change request in which the edits now wait, or null to let them apply. */
export const holdHook = defineHook<[change: Change, edits: StagedEdit[]], Promise<string | null>>("hold");

/** Runs for edits that are about to apply. A handler may `change.record` what it does. */
export const applyHook = defineHook<[change: Change, edits: StagedEdit[]]>("apply");

/** Runs once the documents and these audit rows are stored. */
export const storedHook = defineHook<[change: Change, rows: AuditRow[]]>("stored");
