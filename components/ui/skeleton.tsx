import type { ReactNode } from "react";
import { cn } from "./cn";

function Skeleton({ className }: { className?: string }): ReactNode {
  return <div aria-hidden className={cn("h-4 animate-pulse rounded-md bg-subtle", className)} />;
}

export function SkeletonRows({ rows = 4 }: { rows?: number }): ReactNode {
  return (
    <div role="status" aria-label="Loading" className="flex flex-col gap-2">
      {Array.from({ length: rows }, (_, row) => (
        <Skeleton key={row} className="h-10" />
      ))}
    </div>
  );
}
