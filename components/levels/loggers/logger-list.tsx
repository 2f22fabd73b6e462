"use client";

import { useDeferredValue, useMemo, useRef, useState, type MouseEvent, type ReactNode } from "react";
import { useViewer } from "@/components/data/use-viewer";
import { Dot } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { Checkbox } from "@/components/ui/checkbox";
import { cn } from "@/components/ui/cn";
import { EmptyState } from "@/components/ui/empty-state";
import { useEnvironment } from "@/components/ui/use-environment";
import { setUrlParams } from "@/components/ui/use-url-state";
import { VirtualList } from "@/components/ui/virtual-list";
import { countOf, formatCount } from "@/lib/base/text/format";
import { useWorkspace } from "../workspace/workspace";
import { filterLoggers } from "./filter";
import { LoggerFilters, NO_FILTER_PARAMS, useLoggerFilter } from "./logger-filters";
import { LOGGER_COLUMNS, LoggerRow } from "./logger-row";
import { SelectionBar } from "./selection-bar";
import { buildTree, visibleRows } from "./tree";

const NOTHING: ReadonlySet<string> = new Set();

function toggled(set: ReadonlySet<string>, names: readonly string[], on: boolean): ReadonlySet<string> {
  const next = new Set(set);
  for (const name of names) next[on ? "add" : "delete"](name);
  return next;
}

/** A tree of all loggers, or a flat list of those that a filter finds. */
export function LoggerList(): ReactNode {
  const { model } = useWorkspace();
  const environment = useEnvironment();
  const { canEdit } = useViewer();
  const [filter, setFilter] = useLoggerFilter();
  const [collapsed, setCollapsed] = useState(NOTHING);
  const [selected, setSelected] = useState(NOTHING);
  const lastSelected = useRef("");

  const { service, group, managed } = filter;
  const search = useDeferredValue(filter.search.trim());
  const filtered = Boolean(search || service || group || managed);
  const found = useMemo(
    () => filterLoggers(model, { search, service, group, managed }),
    [model, search, service, group, managed],
  );
  const tree = useMemo(
    () =>
      filtered ? found.map((name) => ({ name, parent: null, depth: 0, descendants: 0 })) : buildTree(found),
    [found, filtered],
  );
  const rows = useMemo(() => visibleRows(tree, collapsed), [tree, collapsed]);
  const branches = useMemo(
    () => tree.flatMap(({ name, descendants }) => (descendants > 0 ? name : [])),
    [tree],
  );
  const allSelected = selected.size > 0 && found.every((name) => selected.has(name));

  function select(name: string, index: number, { shiftKey }: MouseEvent): void {
    const from = shiftKey ? rows.findIndex((row) => row.name === lastSelected.current) : -1;
    const range =
      from < 0 ? [name] : rows.slice(Math.min(from, index), Math.max(from, index) + 1).map((row) => row.name);
    lastSelected.current = name;
    setSelected(toggled(selected, range, !selected.has(name)));
  }

  return (
    <div className="flex flex-col gap-3">
      <div className="flex flex-wrap items-center justify-between gap-2 *:first:max-sm:w-full">
        <LoggerFilters filter={filter} set={setFilter} />
        <div className="flex h-7 items-center gap-2 text-xs text-muted">
          <span role="status">
            {filtered && `${formatCount(found.length)} of `}
            {countOf(model.known.size, "logger")}
          </span>
          {branches.length > 0 && (
            <Button
              size="sm"
              variant="ghost"
              onClick={() => setCollapsed(collapsed.size > 0 ? NOTHING : new Set(branches))}
            >
              {collapsed.size > 0 ? "Expand all" : "Collapse all"}
            </Button>
          )}
        </div>
      </div>
      {rows.length === 0 ? (
        <EmptyState
          title="No logger matches"
          action={<Button onClick={() => setUrlParams(NO_FILTER_PARAMS)}>Clear the filters</Button>}
        />
      ) : (
        <Card className="@container overflow-clip">
          <div className={cn(LOGGER_COLUMNS, "h-9 border-b text-xs font-medium text-muted")}>
            <div className="flex items-center">
              {canEdit && (
                <Checkbox
                  aria-label={`Select all ${countOf(found.length, "logger")}`}
                  checked={allSelected || (selected.size > 0 && "indeterminate")}
                  onCheckedChange={() => setSelected(allSelected ? NOTHING : toggled(selected, found, true))}
                  className="mr-2"
                />
              )}
              <span className="pl-7">Logger</span>
            </div>
            <span className="truncate @max-4xl:hidden">Level in {environment.name}</span>
            <span className="@max-4xl:hidden">Reported by</span>
            <div className="flex gap-2 *:w-21 *:pl-2">
              <span className="@max-xl:hidden">Base</span>
              <span className="flex items-center gap-1.5 whitespace-nowrap">
                <Dot color={environment.color} />
                <span className="max-w-18 shrink-0 truncate @4xl:max-w-32">{environment.name}</span>
              </span>
            </div>
          </div>
          <VirtualList aria-label="Loggers" items={rows} itemKey={({ name }) => name} rowHeight={45}>
            {(row, index) => (
              <LoggerRow
                row={row}
                service={service}
                selected={selected.has(row.name)}
                onSelect={(event) => select(row.name, index, event)}
                collapsed={row.descendants > 0 && collapsed.has(row.name)}
                onToggle={() => setCollapsed(toggled(collapsed, [row.name], !collapsed.has(row.name)))}
              />
            )}
          </VirtualList>
        </Card>
      )}
      {selected.size > 0 && <SelectionBar loggers={selected} onDone={() => setSelected(NOTHING)} />}
    </div>
  );
}
