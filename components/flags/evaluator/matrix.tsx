"use client";

import { memo, type ReactNode } from "react";
import { BareButton } from "@/components/ui/bare-button";
import { Card } from "@/components/ui/card";
import { useNow } from "@/components/ui/use-now";
import { setUrlParams } from "@/components/ui/use-url-state";
import { VirtualList } from "@/components/ui/virtual-list";
import { capitalise } from "@/lib/base/text/format";
import type { Subjects } from "./subjects";
import { columnName, type Column } from "./use-columns";

interface MatrixProps {
  subjects: Subjects;
  keys: readonly string[];
  columns: readonly Column[];
}

const CLOCK_STEP_MS = 5_000;
const COLUMN_REM = 6.25;

/** Only the rows in view are evaluated and drawn, so its speed does not depend on how many there are. */
function Grid({ subjects, keys, columns }: MatrixProps): ReactNode {
  // Results follow the clock too: boosts end, and conditions read `$now`.
  useNow(CLOCK_STEP_MS);
  const { noun } = subjects;
  const grid = { gridTemplateColumns: `minmax(0, 1.5fr) repeat(${columns.length}, minmax(0, 1fr))` };

  return (
    <Card className="max-xl:overflow-x-auto">
      <div style={{ minWidth: `${(columns.length + 1.5) * COLUMN_REM}rem` }} className="xl:min-w-0!">
        <div
          aria-hidden
          style={grid}
          className="z-10 grid h-9 items-center rounded-t-lg border-b bg-surface text-xs font-medium text-muted *:truncate *:px-3 xl:sticky xl:top-12"
        >
          <span>{capitalise(noun)}</span>
          {columns.map((column, index) => (
            <span key={column.id}>{columnName(column, index)}</span>
          ))}
        </div>
        <VirtualList aria-label={`Results by ${noun}`} items={keys} itemKey={(key) => key} rowHeight={49}>
          {(key) => (
            <div style={grid} className="grid h-12 items-center">
              <span title={subjects.label(key)} className="truncate px-3 font-mono">
                {subjects.label(key)}
              </span>
              {columns.map((column, index) => {
                const { badge, why } = subjects.cell(key, column.context);
                return (
                  <BareButton
                    key={column.id}
                    aria-haspopup="dialog"
                    onClick={() => setUrlParams({ [noun]: key, for: index > 0 ? String(index + 1) : null })}
                    className="relative flex h-full min-w-0 flex-col items-start justify-center border-l px-3 text-left -outline-offset-2 hover:bg-subtle/50"
                  >
                    <span className="sr-only">{`${subjects.label(key)} for ${columnName(column, index)}: `}</span>
                    {badge} <span className="max-w-full truncate text-xs text-muted">{why}</span>
                  </BareButton>
                );
              })}
            </div>
          )}
        </VirtualList>
      </div>
    </Card>
  );
}

/** A keystroke in a context is drawn first, and the results follow. */
export const Matrix = memo(Grid);
