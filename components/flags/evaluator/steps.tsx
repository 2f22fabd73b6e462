import type { ReactNode } from "react";
import { Badge } from "@/components/ui/badge";
import { cn } from "@/components/ui/cn";

/** The answer, above the steps that led to it. */
export function Answer({ children }: { children: ReactNode }): ReactNode {
  return (
    <div
      role="status"
      className="flex flex-wrap items-center gap-x-2 gap-y-1 rounded-lg bg-subtle px-3 py-2.5 wrap-anywhere"
    >
      {children}
    </div>
  );
}

export function Steps({ label, children }: { label: string; children: ReactNode }): ReactNode {
  return (
    <ol aria-label={label} className="divide-y overflow-hidden rounded-lg border bg-surface">
      {children}
    </ol>
  );
}

interface StepProps {
  title: ReactNode;
  /** Marks the step that gave the result. */
  decided?: boolean;
  /** What the mark says. */
  mark?: string;
  note?: ReactNode;
  children?: ReactNode;
}

export function Step({ title, decided = false, mark = "Decides", note, children }: StepProps): ReactNode {
  return (
    <li
      aria-current={decided ? "step" : undefined}
      className={cn("flex flex-col gap-2 px-3 py-2", decided && "shadow-[inset_3px_0_var(--accent)]")}
    >
      <div className="flex min-h-5 items-center justify-between gap-3">
        <span className="min-w-0 font-medium wrap-anywhere">{title}</span>
        <span className="flex shrink-0 items-center gap-2 text-xs text-muted">
          {note}
          {decided && <Badge tone="accent">{mark}</Badge>}
        </span>
      </div>
      {children}
    </li>
  );
}
