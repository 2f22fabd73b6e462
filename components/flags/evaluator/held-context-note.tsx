"use client";

import type { ReactNode } from "react";
import { summariseContext, toRows } from "@/components/conditions/context-text";
import { useDashboardQuery } from "@/components/data/use-dashboard-query";
import { Button } from "@/components/ui/button";
import { RelativeTime } from "@/components/ui/time";
import { isRecord, type Context } from "@/lib/base/json";
import { listSome } from "@/lib/base/text/format";
import { readPath } from "@/lib/engine/context/attribute";
import type { ReportedContext } from "@/lib/features/insight";
import type { AttributesInUse } from "./attributes-in-use";
import { newColumn, type Column } from "./use-columns";
import type { Lookup } from "./use-held-contexts";

interface HeldContextNoteProps {
  environment: string;
  column: Column;
  lookup: Lookup;
  attributes: AttributesInUse;
  onChange: (column: Column) => void;
}

/** What was typed wins, at any depth. */
function filledIn(typed: Context, held: Context): Context {
  const own = Object.entries(typed).map(([name, value]) => {
    const other = Object.hasOwn(held, name) && held[name];
    return [name, isRecord(value) && isRecord(other) ? filledIn(value, other) : value];
  });
  return { ...held, ...Object.fromEntries(own) };
}

/** Names what rules read and no report shows, since the real answer may turn on it. */
function NeverReported({
  environment,
  attributes,
  context,
}: Pick<HeldContextNoteProps, "environment" | "attributes"> & { context: Context }): ReactNode {
  const { data: reported } = useDashboardQuery("contexts.suggestions", { environment });
  const missing = [...attributes.keys()].filter(
    (path) =>
      path !== "user.key" &&
      readPath(context, path) === undefined &&
      !reported?.some(({ attribute, count }) => attribute === path && count > 0),
  );
  if (!reported || missing.length === 0) return null;
  return (
    <p className="text-warning">
      Rules also read {listSome(missing)}, which no report holds. Private attributes are never reported, so
      the service’s own answer may differ.
    </p>
  );
}

function Held({ held, ...props }: HeldContextNoteProps & { held: ReportedContext }): ReactNode {
  const { column, lookup, onChange } = props;
  const when = <RelativeTime value={held.lastSeenAt} />;
  const fillIn = (): void => onChange(newColumn(filledIn(column.context, held.context)));

  if (lookup.evaluated !== column)
    return (
      <>
        <p className="text-fg">
          Using the context that {held.service ?? "a service"} reported {when}
          {lookup.answer?.hasOthers && ", the latest of several with this id"}.
        </p>
        <p className="line-clamp-3 font-mono">{summariseContext(held.context)}</p>
        <NeverReported {...props} context={held.context} />
        <div className="flex flex-wrap gap-1.5">
          <Button size="sm" onClick={fillIn}>
            Edit a copy
          </Button>
          <Button size="sm" variant="ghost" onClick={() => onChange({ ...column, asTyped: true })}>
            Use only the id
          </Button>
        </div>
      </>
    );

  const left = toRows(held.context).filter(
    ({ attribute }) => readPath(column.context, attribute) === undefined,
  );
  if (left.length === 0)
    return (
      <>
        <p>Using what is typed here. This id was last reported {when}.</p>
        <NeverReported {...props} context={column.context} />
      </>
    );
  return (
    <>
      <p>
        Using only what is typed here. The context reported {when} also has{" "}
        {listSome(left, ({ attribute }) => attribute)}.
      </p>
      <Button size="sm" className="w-fit" onClick={fillIn}>
        Fill in the rest
      </Button>
    </>
  );
}

function whyNotHeld({ ids, answer, error }: Lookup, environment: string): string {
  const name = listSome(ids, ({ key }) => key);
  const outcome = "so only what is typed here counts.";
  if (answer?.hasOthers) return `${name} was reported only together with a person’s id, ${outcome}`;
  if (answer)
    return `No service has reported ${name} in ${environment} in the last ${answer.retentionDays} days, ${outcome}`;
  if (error) return `${name} could not be looked up, ${outcome} ${error.message}`;
  return `Looking for ${name} among the reported contexts…`;
}

/** Says whose attributes the results are for: those that were typed, or those that a service reported. */
export function HeldContextNote(props: HeldContextNoteProps): ReactNode {
  const { ids, answer } = props.lookup;
  if (ids.length === 0) return null;
  return (
    <div aria-live="polite" className="flex flex-col gap-1.5 border-t pt-2 text-xs wrap-anywhere text-muted">
      {answer?.latest ? (
        <Held {...props} held={answer.latest} />
      ) : (
        <p className="min-h-8">{whyNotHeld(props.lookup, props.environment)}</p>
      )}
    </div>
  );
}
