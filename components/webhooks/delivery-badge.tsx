import type { ReactNode } from "react";
import type { Delivery } from "@/lib/features/webhooks";
import { Badge } from "../ui/badge";

export function DeliveryBadge({ status, outcome }: Pick<Delivery, "status" | "outcome">): ReactNode {
  if (status === "delivered") return <Badge tone="success">Delivered</Badge>;
  if (status === "failed") return <Badge tone="danger">Failed</Badge>;
  return outcome ? <Badge tone="warning">Retrying</Badge> : <Badge>Sending</Badge>;
}
