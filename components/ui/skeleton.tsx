import type { ReactNode } from "react";

const ROWS = 4;

export function SkeletonRows(): ReactNode {
  return (
    <div role="status" aria-label="Loading" className="flex flex-col gap-2">
      {Array.from({ length: ROWS }, (_, row) => (
        <div key={row} aria-hidden className="h-10 animate-pulse rounded-md bg-subtle" />
      ))}
    </div>
  );
}
