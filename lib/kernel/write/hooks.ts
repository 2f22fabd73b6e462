import { outdateRequests } from "@/lib/features/approvals/outdate";
import { interruptSchedules } from "@/lib/features/schedules/interrupt";
import { followEnvironments } from "@/lib/features/webhooks/environments";
import type { Change, StagedEdit } from "./change";
import { protectOlderNodes } from "./older-nodes";

// Both run inside the write's transaction.

export { holdForApproval } from "@/lib/features/approvals/hold";

/** Runs for edits that are about to apply. It may `change.record` what it does. */
export async function beforeApply(change: Change, edits: StagedEdit[]): Promise<void> {
  await protectOlderNodes(change, edits);
  await outdateRequests(change, edits);
  await interruptSchedules(change, edits);
  await followEnvironments(change, edits);
}
