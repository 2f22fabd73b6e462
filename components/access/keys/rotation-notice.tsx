"use client";

import { RefreshCw } from "lucide-react";
import type { ReactNode } from "react";
import { useWrite } from "@/components/changes/use-write";
import { useActions } from "@/components/data/data-provider";
import type { QueryData } from "@/components/data/query-key";
import { useDashboardQuery } from "@/components/data/use-dashboard-query";
import { Banner } from "@/components/ui/banner";
import { Button } from "@/components/ui/button";
import { ConfirmDialog } from "@/components/ui/confirm-dialog";
import { Countdown, RelativeTime } from "@/components/ui/time";
import { countOf, listSome } from "@/lib/base/text/format";
import type { KeyView } from "@/lib/features/access";

type Holders = QueryData<"keys.oldSecretHolders">;

const POLL_MS = 5_000;

function HolderList({ holders }: { holders: Holders }): ReactNode {
  if (holders.length === 0) return <p>No running instance uses the old secret.</p>;
  return (
    <ul aria-label="Still on the old secret" className="my-1 flex flex-col gap-0.5">
      {holders.map(({ service, instances }) => (
        <li key={service}>
          <span className="font-mono font-medium">{service}</span> still uses it, on{" "}
          {countOf(instances.length, "instance")}:{" "}
          <span className="font-mono text-xs">{listSome(instances)}</span>
        </li>
      ))}
    </ul>
  );
}

/** Shown while a key's old secret and its new one both work. */
export function RotationNotice({ subject, until }: { subject: KeyView; until: string }): ReactNode {
  const { id, name, type, version, oldSecretLastUsedAt } = subject;
  // Only SDKs report their instances. One that stops makes no announcement, hence the poll.
  const { data: holders } = useDashboardQuery(
    "keys.oldSecretHolders",
    { id },
    { enabled: type === "SDK", topics: ["services"], refetchInterval: POLL_MS },
  );
  const end = useWrite(useActions().endGraceAction, {
    success: `The old secret of “${name}” no longer works`,
  });

  const action = (
    <ConfirmDialog
      trigger={<Button size="sm">End grace now</Button>}
      title={`End the grace period of “${name}”?`}
      description="The old secret stops working at once, and its open streams close."
      confirmLabel="End grace"
      tone="danger"
      onConfirm={() => end.run({ id, version })}
    >
      {holders && holders.length > 0 && (
        <Banner tone="warning" title="These will stop getting changes">
          <HolderList holders={holders} />
        </Banner>
      )}
    </ConfirmDialog>
  );
  return (
    <Banner
      role="region"
      aria-label={`Rotation of ${name}`}
      tone={holders?.length ? "warning" : "info"}
      icon={<RefreshCw />}
      action={action}
      title={
        <>
          The old secret of “{name}” works for another <Countdown until={until} ended="moment" />
        </>
      }
    >
      {holders && <HolderList holders={holders} />}
      <p>
        {oldSecretLastUsedAt ? (
          <>
            It was last used <RelativeTime value={oldSecretLastUsedAt} />.
          </>
        ) : (
          "No use of it has been recorded."
        )}
      </p>
    </Banner>
  );
}
