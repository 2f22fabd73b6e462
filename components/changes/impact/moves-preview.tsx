"use client";

import { ArrowRight } from "lucide-react";
import { useMemo, useState, type ReactNode } from "react";
import { LevelBadge } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { QueryView } from "@/components/ui/query-view";
import { Select } from "@/components/ui/select";
import { useEnvironment, useEnvironments } from "@/components/ui/use-environment";
import { countOf, formatCount } from "@/lib/base/text/format";
import { previewMoves, type LoggerMove } from "@/lib/features/levels/model";
import type { Edit } from "@/lib/kernel/model/configuration";
import { codeLevelsOf, describeSource, spellingOf, type LevelsModel } from "./levels-model";
import { useLevelsModel } from "./use-levels-model";

const SHOWN_AT_FIRST = 6;
const SHOWN_AT_A_TIME = 100;

interface MoveListProps {
  model: LevelsModel;
  title: string;
  moves: LoggerMove[];
  children: (move: LoggerMove) => ReactNode;
}

function MoveList({ model, title, moves, children }: MoveListProps): ReactNode {
  const [shown, setShown] = useState(SHOWN_AT_FIRST);
  return (
    <div className="px-3 py-2">
      <h3 className="font-medium">{title}</h3>
      {moves.length > 0 && (
        <ul aria-label={title} className="mt-1">
          {moves.slice(0, shown).map((move) => (
            <li key={move.logger} className="flex min-h-7 flex-wrap items-center gap-x-1.5">
              <span className="mr-auto font-mono text-xs wrap-anywhere">
                {spellingOf(model, move.logger)}
              </span>
              {children(move)}
            </li>
          ))}
        </ul>
      )}
      {moves.length > shown && (
        <Button size="sm" variant="ghost" className="-ml-2" onClick={() => setShown(shown + SHOWN_AT_A_TIME)}>
          and {formatCount(moves.length - shown)} more
        </Button>
      )}
    </div>
  );
}

function Moves({ model, edits }: { model: LevelsModel; edits: readonly Edit[] }): ReactNode {
  const { moved, held, unchanged } = useMemo(() => {
    const names = new Set([
      ...model.known.keys(),
      ...edits.flatMap(({ kind, key }) => (kind === "logger" ? key : [])),
    ]);
    const loggers = [...names].map((key) => ({ key, codeLevel: codeLevelsOf(model, key)[0] ?? null }));
    return previewMoves(model.configuration, edits, model.environment, loggers);
  }, [model, edits]);

  return (
    <div className="divide-y">
      <MoveList
        model={model}
        title={moved.length > 0 ? `${countOf(moved.length, "logger")} will move` : "No logger will move"}
        moves={moved}
      >
        {({ before, after }) => (
          <>
            <LevelBadge level={before.level} />
            <ArrowRight aria-label="to" className="size-3.5 text-muted" />
            <LevelBadge level={after.level} />
          </>
        )}
      </MoveList>
      {held.length > 0 && (
        <MoveList
          model={model}
          title={`${formatCount(held.length)} will not, because something nearer wins`}
          moves={held}
        >
          {({ logger, after }) => (
            <>
              <span className="text-xs wrap-anywhere text-muted">{describeSource(model, logger, after)}</span>
              <LevelBadge level={after.level} />
            </>
          )}
        </MoveList>
      )}
      {unchanged.length > 0 && (
        <p className="px-3 py-2 text-muted">
          {countOf(unchanged.length, "logger ends", "loggers end")} up at the same level either way.
        </p>
      )}
    </div>
  );
}

interface MovesPreviewProps {
  edits: readonly Edit[];
  /** The one environment that the edits bear on. Without it, the reader can look at each. */
  environment?: string | null;
  /** Where the reader looks first. By default the page's environment. */
  first?: string;
  caption?: string;
}

/** Which loggers an edit moves, and which it does not because something nearer wins. */
export function MovesPreview({
  edits,
  environment,
  first,
  caption = "What changes",
}: MovesPreviewProps): ReactNode {
  const environments = useEnvironments().map(({ key, name }) => ({ value: key, label: `in ${name}` }));
  const ofPage = useEnvironment().key;
  const [chosen, setChosen] = useState(first ?? ofPage);
  const model = useLevelsModel(environment ?? chosen);
  return (
    <section aria-label="Preview" className="rounded-lg border bg-canvas">
      <div className="flex min-h-9 flex-wrap items-center gap-x-2 border-b px-3 py-1 text-muted">
        {caption}
        {environment ? (
          ` in ${environment}`
        ) : (
          <Select
            aria-label="Environment to preview"
            options={environments}
            value={chosen}
            onValueChange={setChosen}
          />
        )}
      </div>
      <QueryView query={model}>{(data) => <Moves model={data} edits={edits} />}</QueryView>
    </section>
  );
}
