"use client";

import { useMemo, type ReactNode } from "react";
import { LIMITS } from "@/lib/base/limits";
import { ruleSetsOf } from "@/lib/features/flags/model";
import type { Edit } from "@/lib/kernel/model/configuration";
import { useDashboardQuery } from "../data/use-dashboard-query";
import { WarningList } from "./warning-list";

/** The warnings about edits that are under review. Saving never waits for them. */
export function EditWarnings({ edits }: { edits: readonly Edit[] }): ReactNode {
  const all = useMemo(() => edits.flatMap(ruleSetsOf), [edits]);
  const sets = all.slice(0, LIMITS.ruleSetsPerCheck);
  const { data, error, isLoading } = useDashboardQuery(
    "warnings.find",
    { sets },
    { enabled: sets.length > 0, gcTime: 0 },
  );
  if (error)
    return <p className="text-muted">The rules could not be checked for mistakes. {error.message}</p>;
  // Silence would read as "no mistakes".
  if (isLoading) return <p className="text-muted">Checking the rules for mistakes…</p>;
  return (
    <>
      {data && <WarningList warnings={data} />}
      {sets.length < all.length && (
        <p className="text-muted">
          This change is so large that only its first part is checked for mistakes.
        </p>
      )}
    </>
  );
}
