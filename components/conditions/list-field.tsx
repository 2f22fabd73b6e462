"use client";

import { ClipboardPaste, Search } from "lucide-react";
import { useRef, useState, type ClipboardEvent, type ReactNode } from "react";
import { IconButton } from "@/components/ui/button";
import { readList } from "@/lib/base/lists/read-list";
import { countOf } from "@/lib/base/text/format";
import { Button } from "../ui/button";
import { Dialog } from "../ui/dialog";
import { Field } from "../ui/field";
import { Popover } from "../ui/popover";
import type { Suggestion } from "../ui/suggestions";
import { TokenInput } from "../ui/token-input";
import { ListImport } from "./list-import";
import { ListSearch } from "./list-search";

const MOST_SHOWN = 12;
const LONGEST_PLAIN_PASTE = 2_000;

interface ListFieldProps {
  label: string;
  value: readonly string[];
  onChange: (value: string[]) => void;
  suggestions?: readonly Suggestion[];
  placeholder?: string;
  error?: string;
  disabled?: boolean;
}

/** Whether a paste is short and clear enough to need no preview. */
function isPlain(text: string): boolean {
  if (text.length > LONGEST_PLAIN_PASTE) return false;
  const reading = readList(text);
  if (reading.status !== "ready") return false;
  const { values, warnings, layout } = reading;
  const isSingle = values.length === 1 && layout.heading.length === 0;
  return (
    isSingle ||
    (values.length <= MOST_SHOWN && warnings.length + layout.heading.length + layout.columns.length === 0)
  );
}

/** Values that are typed one by one, pasted, or uploaded. */
export function ListField({ label, value, onChange, error, disabled, ...input }: ListFieldProps): ReactNode {
  const [importing, setImporting] = useState<string | null>(null);
  const field = useRef<HTMLDivElement>(null);

  function parse(text: string): string[] {
    if (text.trim() === "") return [];
    const reading = readList(text, { skipHeading: false, column: "all" });
    if (reading.status === "ready") return reading.values;
    setImporting(text);
    return [];
  }
  function shrinkTo(kept: string[]): void {
    // Find and Clear all, which hold the focus, go away with a short list.
    if (kept.length <= MOST_SHOWN) field.current?.querySelector("input")?.focus();
    onChange(kept);
  }
  function previewPaste(event: ClipboardEvent): void {
    const text = event.clipboardData.getData("text");
    if (text.trim() === "" || isPlain(text)) return;
    event.preventDefault();
    event.stopPropagation();
    setImporting(text);
  }

  return (
    <div className="flex min-w-0 flex-col gap-1">
      <div ref={field} className="flex items-start gap-1" onPasteCapture={previewPaste}>
        <Field label={label} hideLabel error={error} className="grow">
          <TokenInput
            mono
            {...input}
            disabled={disabled}
            maxShown={MOST_SHOWN}
            value={value}
            onValueChange={onChange}
            parse={parse}
          />
        </Field>
        {!disabled && (
          <IconButton label="Paste or upload a list" variant="secondary" onClick={() => setImporting("")}>
            <ClipboardPaste />
          </IconButton>
        )}
      </div>
      {value.length > MOST_SHOWN && (
        <div className="flex items-center gap-1 text-xs text-muted">
          <span className="mr-1">{countOf(value.length, "value")}</span>
          <Popover
            aria-label="Find a value"
            trigger={
              <Button size="sm" variant="ghost">
                <Search />
                Find
              </Button>
            }
          >
            <ListSearch
              values={value}
              onRemove={disabled ? undefined : (gone) => shrinkTo(value.filter((one) => one !== gone))}
            />
          </Popover>
          {!disabled && (
            <Button size="sm" variant="ghost" onClick={() => shrinkTo([])}>
              Clear all
            </Button>
          )}
        </div>
      )}
      <Dialog
        open={importing !== null}
        onOpenChange={() => setImporting(null)}
        title="Paste or upload a list"
        description="A column from a spreadsheet, a CSV file, or values with commas between them. Ids stay exactly as written."
      >
        <ListImport
          initialText={importing ?? ""}
          current={value}
          onDone={(values) => {
            onChange(values);
            setImporting(null);
          }}
        />
      </Dialog>
    </div>
  );
}
