"use client";

import { ShieldCheck } from "lucide-react";
import type { ReactNode } from "react";
import { requestHref } from "@/components/links/hrefs";
import { Link } from "@/components/ui/link";
import { countOf } from "@/lib/base/text/format";
import type { Kind } from "@/lib/kernel/model/configuration";
import { useDashboardQuery } from "../data/use-dashboard-query";
import { Banner } from "../ui/banner";

const SHOWN = 3;

/** Says on a document's page that what it shows is not all that has been asked for. */
export function PendingNotice({ kind, resourceKey }: { kind: Kind; resourceKey: string }): ReactNode {
  const resource = `${kind}/${resourceKey}`;
  const { data } = useDashboardQuery("approvals.list", { status: "pending", resource, pageSize: SHOWN });
  if (!data?.total) return null;
  return (
    <Banner
      role="status"
      icon={<ShieldCheck />}
      title={`${countOf(data.total, "change waits", "changes wait")} for approval`}
    >
      <ul>
        {data.items.map(({ id, summary, author }) => (
          <li key={id} className="py-0.5">
            <Link href={requestHref(id)} className="link">
              {summary}
            </Link>{" "}
            ({author})
          </li>
        ))}
      </ul>
      {data.total > SHOWN && (
        <Link href="/approvals" className="link">
          See all
        </Link>
      )}
    </Banner>
  );
}
