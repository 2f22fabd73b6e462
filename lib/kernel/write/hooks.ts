import { defineHook } from "../runtime/hook";
import type { Scope } from "../runtime/runtime";
import type { AuditRow } from "../stores/pack";
import type { Change, StagedEdit } from "./change";

// These run in this order, all but the last inside the write's transaction, where a handler that throws refuses the write.

/** Checks what a verb has staged, in a rehearsal too, so that no undo or import gets around a rule. */
export const checkHook = defineHook<[change: Change, edits: StagedEdit[]]>("check");

/** Gives the id of the change request in which the edits now wait, or null to let them apply. */
export const holdHook = defineHook<[change: Change, edits: StagedEdit[]], Promise<string | null>>("hold");

/** Runs for edits that are about to apply. A handler may `change.record` what it does. */
export const applyHook = defineHook<[change: Change, edits: StagedEdit[]]>("apply");

/** Runs once the documents and these audit rows are stored. */
export const storedHook = defineHook<[change: Change, rows: AuditRow[]]>("stored");

/** Runs after the commit of edits, on the node that wrote them and before the writer gets its answer. */
export const committedHook = defineHook<[scope: Scope, edits: StagedEdit[]]>("committed");
