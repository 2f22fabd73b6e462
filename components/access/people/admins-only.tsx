"use client";

import { Lock } from "lucide-react";
import type { ReactNode } from "react";
import { useViewer } from "@/components/data/use-viewer";
import { EmptyState } from "@/components/ui/empty-state";

/** Stands in for a page whose queries the server would refuse. `what` completes "Only an admin manages …". */
export function AdminsOnly({ what, children }: { what: string; children: ReactNode }): ReactNode {
  const { isAdmin, role } = useViewer();
  if (isAdmin) return children;
  return (
    <EmptyState
      heading="h1"
      icon={<Lock />}
      title={`Only an admin manages ${what}`}
      description={`You have the ${role} role.`}
    />
  );
}
