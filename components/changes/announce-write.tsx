import { toast } from "sonner";
import type { Receipt } from "@/lib/server/write/write";

// PLACEHOLDER
export function announceWrite(message: string, receipt: Receipt): void {
  toast.success(receipt.changeRequestId ? "Sent for approval" : message);
}
