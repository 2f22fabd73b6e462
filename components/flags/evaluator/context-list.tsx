"use client";

import { Plus, UserSearch, X } from "lucide-react";
import type { ReactNode } from "react";
import { MOST_CONTEXTS } from "@/components/links/evaluator";
import { Button, IconButton } from "@/components/ui/button";
import { Section } from "@/components/ui/card";
import { useListFocus } from "@/components/ui/use-list-focus";
import { sameJson, type Context } from "@/lib/base/json";
import type { AttributesInUse } from "./attributes-in-use";
import { ContextEditor } from "./context-editor";
import { ContextPicker } from "./context-picker";
import { HeldContextNote } from "./held-context-note";
import { columnName, FIRST_CONTEXT, newColumn, type Column } from "./use-columns";
import type { Lookup } from "./use-held-contexts";

interface ContextListProps {
  environment: string;
  columns: Column[];
  /** One for each column. */
  lookups: readonly Lookup[];
  onChange: (columns: Column[]) => void;
  attributes: AttributesInUse;
}

export function ContextList({
  environment,
  columns,
  lookups,
  onChange,
  attributes,
}: ContextListProps): ReactNode {
  const full = columns.length >= MOST_CONTEXTS;
  const focus = useListFocus(columns.length);

  function resize(index: number, next: Column[]): void {
    focus.follow(index);
    onChange(next);
  }
  function pick(context: Context): void {
    const onlyTheExample = columns.length === 1 && sameJson(columns[0]?.context, FIRST_CONTEXT);
    onChange([...(onlyTheExample ? [] : columns), newColumn(context)]);
  }

  const actions = (
    <>
      <ContextPicker
        environment={environment}
        onPick={pick}
        trigger={
          <Button disabled={full}>
            <UserSearch />
            Pick a context
          </Button>
        }
      />
      <Button
        disabled={full}
        onClick={() =>
          resize(columns.length, [...columns, newColumn({ user: { key: `user-${columns.length + 1}` } })])
        }
      >
        <Plus />
        Add context
      </Button>
    </>
  );

  return (
    <Section
      title="Contexts"
      description={full && `The evaluator compares up to ${MOST_CONTEXTS} contexts.`}
      actions={actions}
    >
      <div {...focus.list} className="grid grid-cols-[repeat(auto-fill,minmax(min(20rem,100%),1fr))] gap-3">
        {columns.map((column, index) => (
          <ContextEditor
            key={column.id}
            label={`Context ${index + 1}`}
            name={columnName(column, index)}
            context={column.context}
            attributes={attributes}
            onChange={(context) => onChange(columns.with(index, { id: column.id, context }))}
            actions={
              columns.length > 1 && (
                <IconButton
                  size="sm"
                  label="Remove this context"
                  onClick={() => resize(index, columns.toSpliced(index, 1))}
                >
                  <X />
                </IconButton>
              )
            }
          >
            <HeldContextNote
              {...{ environment, column, attributes }}
              lookup={lookups[index] as Lookup}
              onChange={(next) => onChange(columns.with(index, next))}
            />
          </ContextEditor>
        ))}
      </div>
    </Section>
  );
}
