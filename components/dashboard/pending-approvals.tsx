"use client";

import type { ReactNode } from "react";
import { FIRST_PENDING } from "@/components/approvals/list-input";
import { RequestRow } from "@/components/approvals/request-row";
import { useDashboardQuery } from "@/components/data/use-dashboard-query";
import { CardList, Section } from "@/components/ui/card";
import { ButtonLink } from "@/components/ui/link";
import { formatCount } from "@/lib/base/text/format";

export function PendingApprovals(): ReactNode {
  const { data } = useDashboardQuery("approvals.list", FIRST_PENDING);
  if (!data?.total) return null;
  const all = data.total > data.items.length && (
    <ButtonLink variant="ghost" size="sm" href="/approvals">
      See all {formatCount(data.total)}
    </ButtonLink>
  );
  return (
    <Section title="Waiting for approval" actions={all}>
      <CardList>
        {data.items.map((request) => (
          <RequestRow key={request.id} request={request} />
        ))}
      </CardList>
    </Section>
  );
}
