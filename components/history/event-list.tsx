"use client";

import { CircleDot } from "lucide-react";
import type { ReactNode } from "react";
import { ChangeLines } from "@/components/changes/change-lines";
import { KIND_VIEWS } from "@/components/links/kind-views";
import { Badge } from "@/components/ui/badge";
import { Card } from "@/components/ui/card";
import { cn } from "@/components/ui/cn";
import { EnvironmentBadge } from "@/components/ui/environment-badge";
import { Link } from "@/components/ui/link";
import { RelativeTime } from "@/components/ui/relative-time";
import type { AuditEventView } from "@/lib/features/history";
import { UndoButton } from "./undo-button";

export interface EventOptions {
  /** The entries are all about one thing, which then needs no naming. */
  oneResource?: boolean;
  withoutUndo?: boolean;
  onActorClick?: (actor: string) => void;
}

const LINES_SHOWN = 3;

function Subject({ entry }: { entry: AuditEventView }): ReactNode {
  const href = entry.action.endsWith(".deleted") ? undefined : KIND_VIEWS.get(entry.kind)?.href(entry.key);
  const [only, ...others] = entry.environments;
  const classes = "font-medium wrap-anywhere";
  if (!href) return <span className={classes}>{entry.label}</span>;
  const inEnvironment = only && others.length === 0 ? `${href.includes("?") ? "&" : "?"}env=${only}` : "";
  return (
    <Link href={href + inEnvironment} className={cn(classes, "rounded-xs hover:underline")}>
      {entry.label}
    </Link>
  );
}

function Entry({
  entry,
  oneResource,
  withoutUndo,
  onActorClick,
}: EventOptions & { entry: AuditEventView }): ReactNode {
  const Icon = KIND_VIEWS.get(entry.kind)?.icon ?? CircleDot;
  const killed = entry.action === "flag.killed";
  const actor = entry.actorType === "key" ? `${entry.actorName} (API key)` : entry.actorName;
  const [environment, ...others] = entry.kind === "environment" ? [] : entry.environments;
  return (
    <li className="flex items-start gap-3 px-3 py-2.5">
      <span
        className={cn(
          "grid size-6 shrink-0 place-items-center rounded-full",
          killed ? "bg-danger-soft text-danger" : "bg-subtle text-muted",
        )}
      >
        <Icon role="img" aria-label={entry.kind.replaceAll("_", " ")} className="size-3.5" />
      </span>
      <div className="flex min-w-0 grow flex-col gap-0.5">
        <div className="flex min-h-6 flex-wrap items-center gap-x-2">
          {!oneResource && <Subject entry={entry} />}
          {environment && others.length === 0 && <EnvironmentBadge environment={environment} />}
          {entry.action.endsWith(".reverted") && <Badge>Undid a change</Badge>}
          <span className="text-xs wrap-anywhere text-muted">
            {onActorClick ? (
              <button
                type="button"
                title="Show only their changes"
                onClick={() => onActorClick(entry.actorName)}
                className="min-h-6 rounded-xs text-left hover:underline"
              >
                {actor}
              </button>
            ) : (
              actor
            )}
            {" · "}
            <RelativeTime value={entry.createdAt} />
          </span>
        </div>
        <ChangeLines lines={entry.lines} shown={LINES_SHOWN} />
        {entry.comment && (
          <p className="mt-0.5 border-l-2 border-line-strong pl-2 wrap-anywhere whitespace-pre-line text-muted">
            {entry.comment}
          </p>
        )}
      </div>
      {entry.undoable && !withoutUndo && (
        <UndoButton eventId={entry.id} about={`${entry.label}: ${entry.lines[0]}`} />
      )}
    </li>
  );
}

export function EventList({
  label,
  entries,
  ...options
}: EventOptions & { label: string; entries: readonly AuditEventView[] }): ReactNode {
  return (
    <Card>
      <ol aria-label={label} className="divide-y">
        {entries.map((entry) => (
          <Entry key={entry.id} entry={entry} {...options} />
        ))}
      </ol>
    </Card>
  );
}
