import { action } from "@/app/action";
import { approveRequest, rejectRequest, withdrawRequest } from "@/lib/features/approvals";

export const approveRequestAction = action(approveRequest);
export const rejectRequestAction = action(rejectRequest);
export const withdrawRequestAction = action(withdrawRequest);
