"use client";

import { Plus, X } from "lucide-react";
import { useId, useState, type ReactNode } from "react";
import {
  contextFromRows,
  readJsonContext,
  toRows,
  type ContextRow,
} from "@/components/conditions/context-text";
import { Button, IconButton } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { Combobox } from "@/components/ui/combobox";
import { Textarea } from "@/components/ui/input";
import { SegmentedControl } from "@/components/ui/segmented-control";
import { useListFocus } from "@/components/ui/use-list-focus";
import type { Context } from "@/lib/base/json";
import type { AttributesInUse } from "./attributes-in-use";
import { SaveContext } from "./save-context";

interface ContextFieldsProps {
  rows: readonly ContextRow[];
  onChange: (rows: ContextRow[]) => void;
  attributes: AttributesInUse;
}

function ContextFields({ rows, onChange, attributes }: ContextFieldsProps): ReactNode {
  const unused = [...attributes.keys()].filter((path) => !rows.some(({ attribute }) => attribute === path));
  const focus = useListFocus(rows.length);
  function resize(index: number, next: ContextRow[]): void {
    focus.follow(index);
    onChange(next);
  }
  return (
    <div {...focus.list} className="flex flex-col gap-1.5">
      {rows.map((row, index) => (
        <div
          key={index}
          role="group"
          aria-label={`Row ${index + 1}`}
          className="grid grid-cols-[minmax(0,1fr)_minmax(0,1fr)_auto] items-center gap-1.5"
        >
          <Combobox
            mono
            aria-label={`Attribute ${index + 1}`}
            placeholder="user.plan"
            suggestions={unused}
            value={row.attribute}
            onValueChange={(attribute) => onChange(rows.with(index, { ...row, attribute }))}
          />
          <Combobox
            mono
            aria-label={`Value ${index + 1}`}
            placeholder="not set"
            suggestions={[...(attributes.get(row.attribute.trim()) ?? [])]}
            value={row.text}
            onValueChange={(text) => onChange(rows.with(index, { ...row, text }))}
          />
          <IconButton
            size="sm"
            label={`Remove attribute ${index + 1}`}
            onClick={() => resize(index, rows.toSpliced(index, 1))}
          >
            <X />
          </IconButton>
        </div>
      ))}
      <Button
        variant="ghost"
        size="sm"
        className="w-fit"
        {...focus.adder}
        onClick={() => resize(rows.length, [...rows, { attribute: "", text: "" }])}
      >
        <Plus />
        Add attribute
      </Button>
    </div>
  );
}

interface ContextEditorProps {
  label: string;
  name: string;
  /** Read once: give the editor a new `key` to replace what it holds. */
  context: Context;
  /** Not called while what is typed cannot be read. */
  onChange: (context: Context) => void;
  attributes: AttributesInUse;
  actions?: ReactNode;
  /** Stands under the fields. */
  children?: ReactNode;
}

/** What is typed: rows of the form, or JSON. */
type Typed = ContextRow[] | string;

const read = (typed: Typed) => (typeof typed === "string" ? readJsonContext(typed) : contextFromRows(typed));

export function ContextEditor({
  label,
  name,
  context,
  onChange,
  attributes,
  actions,
  children,
}: ContextEditorProps): ReactNode {
  const errorId = useId();
  const [typed, setTyped] = useState<Typed>(() => toRows(context));
  const [error, setError] = useState<string>();

  function type(next: Typed): void {
    const reading = read(next);
    setTyped(next);
    setError(reading.error);
    if (reading.context) onChange(reading.context);
  }

  return (
    <Card role="group" aria-label={label} className="flex flex-col gap-2 p-3">
      <div className="flex items-center gap-1">
        <span title={name} className="min-w-0 grow truncate font-medium">
          {name}
        </span>
        <SegmentedControl
          aria-label="Edit as"
          className="shrink-0"
          // Switching would throw away what cannot be read.
          disabled={error !== undefined}
          options={["Fields", "JSON"]}
          value={typeof typed === "string" ? "JSON" : "Fields"}
          onValueChange={(mode) =>
            setTyped(mode === "JSON" ? JSON.stringify(context, null, 2) : toRows(context))
          }
        />
        <SaveContext suggestedName={name} context={context} />
        {actions}
      </div>
      {typeof typed === "string" ? (
        <Textarea
          mono
          rows={7}
          aria-label="Context as JSON"
          aria-invalid={error !== undefined}
          aria-describedby={error && errorId}
          value={typed}
          onChange={(event) => type(event.target.value)}
        />
      ) : (
        <ContextFields rows={typed} onChange={type} attributes={attributes} />
      )}
      {error && (
        <p id={errorId} role="alert" className="text-xs wrap-anywhere text-danger">
          {error} <span className="text-muted">The results are for the last context that could be read.</span>
        </p>
      )}
      {children}
    </Card>
  );
}
