import { Diamond } from "lucide-react";
import type { ReactNode } from "react";
import { ChangeLines } from "@/components/changes/change-lines";
import { cn } from "@/components/ui/cn";
import { AbsoluteTime } from "@/components/ui/time";
import { countOf } from "@/lib/base/text/format";
import type { FlagChanges, MarkedChange } from "./use-flag-changes";

const LINES_SHOWN = 2;

function colorOf({ action }: MarkedChange): string {
  return action === "flag.killed" ? "text-danger" : "text-fg";
}

/** A line through the bars at the moment of a change. It stands inside the chart's `svg`. */
export function ChangeMark({ change, x }: { change: MarkedChange; x: string }): ReactNode {
  return (
    <g className={cn("fill-current", colorOf(change))}>
      <title>{`${change.lines[0]} (${change.actorName})`}</title>
      <line x1={x} x2={x} y2="100%" strokeDasharray="3 3" className="stroke-current" />
      <svg x={x} className="overflow-visible">
        <path d="M0-9 5-4 0 1-5-4Z" className="stroke-surface" />
      </svg>
    </g>
  );
}

interface ChangeLegendProps {
  changes: FlagChanges;
  /** The step that is pointed at. */
  active: number | null;
  onActiveChange: (step: number | null) => void;
}

/** Says what each mark is. Pointing at a change shows its bar, and the other way round. */
export function ChangeLegend({ changes, active, onActiveChange }: ChangeLegendProps): ReactNode {
  const { marked, unmarked } = changes;
  if (marked.length === 0) return null;
  return (
    <div className="border-t pt-2">
      <ol
        aria-label="Changes in this period"
        tabIndex={0}
        className="-mx-2 max-h-56 overflow-y-auto rounded-md"
      >
        {marked.map((change) => (
          <li
            key={change.id}
            onPointerEnter={() => onActiveChange(Math.floor(change.at))}
            onPointerLeave={({ pointerType }) => pointerType === "mouse" && onActiveChange(null)}
            className={cn("flex gap-2 rounded-md px-2 py-1", Math.floor(change.at) === active && "bg-subtle")}
          >
            <Diamond aria-hidden className={cn("mt-1.25 size-2.5 shrink-0 fill-current", colorOf(change))} />
            <div className="flex min-w-0 grow flex-wrap items-baseline justify-between gap-x-4 [&_ul]:list-none [&_ul]:pl-0">
              <ChangeLines lines={change.lines} shown={LINES_SHOWN} />
              <span className="text-xs wrap-anywhere text-muted">
                {change.actorName} · <AbsoluteTime value={change.createdAt} />
              </span>
            </div>
          </li>
        ))}
      </ol>
      {unmarked > 0 && (
        <p className="mt-1 text-xs text-muted">The History tab has {countOf(unmarked, "earlier change")}.</p>
      )}
    </div>
  );
}
