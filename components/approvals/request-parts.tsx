"use client";

import type { ReactNode } from "react";
import { EnvironmentBadge } from "@/components/ui/environment-badge";
import { RelativeTime } from "@/components/ui/time";
import { capitalise } from "@/lib/base/text/format";
import type { RequestView } from "@/lib/features/approvals";
import type { RequestStatus } from "@/lib/features/approvals/model";
import { Badge, type BadgeProps } from "../ui/badge";

const TONES: Record<RequestStatus, BadgeProps["tone"]> = {
  pending: "warning",
  approved: "success",
  rejected: "danger",
  withdrawn: "neutral",
  outdated: "neutral",
};

export function RequestBadges({ request: { status, environments } }: { request: RequestView }): ReactNode {
  return (
    <>
      <Badge tone={TONES[status]}>{capitalise(status)}</Badge>
      {environments.map((key) => (
        <EnvironmentBadge key={key} environment={key} />
      ))}
    </>
  );
}

export function RequestedBy({ request }: { request: RequestView }): ReactNode {
  return (
    <>
      Requested by {request.author}
      {request.authorType === "key" && " (API key)"} <RelativeTime value={request.createdAt} />
      {request.comment && `: “${request.comment}”`}
    </>
  );
}
