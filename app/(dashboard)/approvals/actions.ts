"use server";

import { action } from "@/app/action";
import { approveRequest, rejectRequest, withdrawRequest } from "@/lib/features/approvals";

export const approve = action(approveRequest);
export const reject = action(rejectRequest);
export const withdraw = action(withdrawRequest);
