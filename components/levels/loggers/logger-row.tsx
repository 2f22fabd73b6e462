"use client";

import { ChevronRight, FolderTree, Zap } from "lucide-react";
import type { MouseEvent, ReactNode } from "react";
import {
  codeLevelsOf,
  describeSource,
  effectiveLevel,
  exceptionsOf,
  loggerOf,
  reportsOf,
  spellingOf,
} from "@/components/changes/impact/levels-model";
import { useViewer } from "@/components/data/use-viewer";
import { Badge, LevelBadge } from "@/components/ui/badge";
import { BareButton } from "@/components/ui/bare-button";
import { Checkbox } from "@/components/ui/checkbox";
import { cn } from "@/components/ui/cn";
import { RelativeTime } from "@/components/ui/time";
import { setUrlParams } from "@/components/ui/use-url-state";
import { countOf, formatCount, listSome } from "@/lib/base/text/format";
import { ROOT_LOGGER } from "@/lib/engine/levels/chain";
import { BoostButton } from "../workspace/boost-button";
import { LevelPicker } from "../workspace/level-picker";
import { useWorkspace } from "../workspace/workspace";
import type { TreeRow } from "./tree";

/** A table's columns where there is room. Otherwise a row has three lines, and on a phone the base level is in the drawer. */
export const LOGGER_COLUMNS =
  "grid grid-cols-[minmax(0,1fr)_auto] items-center gap-x-3 px-3 @4xl:grid-cols-[minmax(0,5fr)_minmax(0,4.4fr)_minmax(0,2.6fr)_11rem_4.5rem]";

const DEEPEST_INDENT = 6;

interface LoggerRowProps {
  row: TreeRow;
  /** The service that the list is narrowed to, if any. */
  service: string;
  selected: boolean;
  onSelect: (event: MouseEvent) => void;
  collapsed: boolean;
  onToggle: () => void;
}

function Name({ row, selected, onSelect, collapsed, onToggle }: LoggerRowProps): ReactNode {
  const { name, parent, depth, descendants } = row;
  const { model } = useWorkspace();
  const { group } = loggerOf(model, name);
  const shown = spellingOf(model, name);
  const ownPart = parent === null ? 0 : Math.max(name.slice(parent.length).search(/[^.]/), 0) + parent.length;
  const prefix = shown.slice(0, ownPart);
  return (
    <div className="flex min-w-0 items-center gap-1">
      {useViewer().canEdit && (
        <Checkbox aria-label={`Select ${shown}`} checked={selected} onClick={onSelect} className="mr-1" />
      )}
      <span
        className="flex size-6 shrink-0"
        style={{ marginLeft: `${Math.min(depth, DEEPEST_INDENT) * 0.75}rem` }}
      >
        {descendants > 0 && (
          <BareButton
            aria-label={`Loggers under ${shown}`}
            aria-expanded={!collapsed}
            onClick={onToggle}
            className="grid size-6 place-items-center rounded text-muted hover:bg-subtle hover:text-fg"
          >
            <ChevronRight
              aria-hidden
              className={cn("size-4 transition-transform", !collapsed && "rotate-90")}
            />
          </BareButton>
        )}
      </span>
      <BareButton
        title={shown}
        aria-label={shown}
        onClick={() => setUrlParams({ open: name })}
        className="flex h-7 min-w-0 items-center rounded font-mono hover:underline"
      >
        {prefix && <span className="min-w-[2ch] truncate text-muted">{prefix}</span>}
        <span
          className={cn("shrink-0 truncate font-medium", prefix ? "max-w-[calc(100%-2ch)]" : "max-w-full")}
        >
          {shown.slice(prefix.length)}
        </span>
      </BareButton>
      {collapsed && <Badge>+{formatCount(descendants)}</Badge>}
      {group && (
        <Badge title={`In the group ${group}`} className="ml-1 max-w-28 min-w-6 shrink-[100] max-sm:hidden">
          <FolderTree aria-label="in the group" />
          <span className="truncate">{group}</span>
        </Badge>
      )}
    </div>
  );
}

function Reports({
  row: { name, descendants },
  service,
}: Pick<LoggerRowProps, "row" | "service">): ReactNode {
  const { model } = useWorkspace();
  const reports = reportsOf(model, name, service);
  if (reports.length === 0) {
    if (name === ROOT_LOGGER) return "above every logger";
    return descendants > 0 ? `above ${countOf(descendants, "logger")}` : "not reported";
  }
  const services = reports.map(([reporter]) => reporter).sort();
  return (
    <>
      <span className="block truncate text-fg" title={listSome(services, String, 20)}>
        {listSome(services)}
      </span>
      <span className="block shrink-0 truncate">
        <span className="font-mono text-[11px]">
          {codeLevelsOf(model, name, service).join("/") || "unknown"}
        </span>{" "}
        in code · <RelativeTime value={Math.max(...reports.map(([, , lastSeen]) => lastSeen))} />
      </span>
    </>
  );
}

export function LoggerRow(props: LoggerRowProps): ReactNode {
  const { row, service, selected } = props;
  const { model } = useWorkspace();
  const target = { kind: "logger", key: row.name } as const;
  const effective = effectiveLevel(model, row.name, service);
  const source = describeSource(model, row.name, effective);
  const exceptions = exceptionsOf(model, row.name);
  const boosted = effective.source.kind === "boost";
  return (
    <div
      className={cn(
        LOGGER_COLUMNS,
        "min-h-11 gap-y-1 py-2 @4xl:py-1",
        selected ? "bg-accent-soft" : "hover:bg-subtle/50",
      )}
    >
      <Name {...props} />
      <div className="flex min-w-0 items-center gap-2 text-xs @max-4xl:row-start-2">
        <LevelBadge level={effective.level} className="w-14 justify-center" />
        <div className="min-w-0">
          <p title={source} className={cn("truncate", boosted ? "font-medium text-warning" : "text-muted")}>
            {boosted && <Zap aria-hidden className="mr-1 inline size-3 align-[-1px]" />}
            {source}
          </p>
          {exceptions.length > 0 && <p className="truncate text-warning">{exceptions.join(", ")}</p>}
        </div>
      </div>
      <div className="min-w-0 gap-2 text-xs text-muted @max-4xl:col-span-2 @max-4xl:row-start-3 @max-4xl:flex">
        <Reports row={row} service={service} />
      </div>
      <div className="flex gap-2 @max-4xl:row-start-2">
        <LevelPicker target={target} environment={null} className="@max-xl:hidden" />
        <LevelPicker target={target} environment={model.environment} />
      </div>
      <BoostButton
        target={target}
        service={service}
        size="sm"
        className="@max-4xl:col-start-2 @max-4xl:row-start-1 @max-4xl:w-21 @max-4xl:justify-self-end"
      />
    </div>
  );
}
