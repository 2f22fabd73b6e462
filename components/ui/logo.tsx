import type { ReactNode } from "react";
import { cn } from "./cn";

export function Logo({ className }: { className?: string }): ReactNode {
  return (
    <svg viewBox="0 0 32 32" aria-hidden className={cn("size-6 shrink-0", className)}>
      <rect width="32" height="32" rx="8" className="fill-fg dark:fill-subtle" />
      <g fill="none" strokeWidth="3" strokeLinecap="round">
        <path d="M9.6 23.4a9 9 0 1 1 12.8 0" stroke="#57524b" />
        <path d="M9.6 23.4a9 9 0 0 1 12.8-12.8M16 17l2.5-2.5" className="stroke-accent" />
      </g>
    </svg>
  );
}
