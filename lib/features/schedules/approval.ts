import { defineHook } from "@/lib/kernel/runtime/hook";
import type { Change, StagedEdit } from "@/lib/kernel/write/change";

interface ScheduleProposal {
  /** The flag as the schedule will leave it. */
  edits: StagedEdit[];
  environments: string[];
  summary: string;
  scheduleId: string;
}

/** Opens the change request for which a schedule waits, and gives its id. */
export const requestApprovalHook = defineHook<[change: Change, proposal: ScheduleProposal], Promise<string>>(
  "request-approval",
);

/** Withdraws that request, which cancels the schedule. */
export const withdrawRequestHook = defineHook<[change: Change, requestId: string]>("withdraw-request");
