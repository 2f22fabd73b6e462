"use client";

import { FileText, X } from "lucide-react";
import { useMemo, useState, type ReactNode } from "react";
import { IconButton } from "@/components/ui/button";
import { FormError } from "@/components/ui/field";
import { FileButton, fileDropProps } from "@/components/ui/file-picker";
import { Textarea } from "@/components/ui/input";
import { DialogFooter } from "@/components/ui/modal";
import { isDimmerError } from "@/lib/base/errors";
import { LIMITS } from "@/lib/base/limits";
import { listFileText } from "@/lib/base/lists/list-file";
import { readList, type ListChoices } from "@/lib/base/lists/read-list";
import { countOf, formatCount } from "@/lib/base/text/format";
import { Button } from "../ui/button";
import { DialogCancel } from "../ui/dialog";
import { Field } from "../ui/field";
import { ListReadingView } from "./list-reading";

/** A browser takes seconds to lay out a much longer text in a field. */
const LONGEST_EDITABLE = 20_000;

interface Source {
  text: string;
  /** Set for a text that is not shown. */
  name?: string;
}

function pasted(text: string): Source {
  return text.length > LONGEST_EDITABLE ? { text, name: "Pasted list" } : { text };
}

interface ListImportProps {
  initialText: string;
  current: readonly string[];
  onDone: (values: string[]) => void;
}

/** The body of the dialog that takes a pasted or uploaded list. */
export function ListImport({ initialText, current, onDone }: ListImportProps): ReactNode {
  const [source, setSource] = useState(() => pasted(initialText));
  const [choices, setChoices] = useState<ListChoices>({});
  const [fileError, setFileError] = useState<string>();
  const reading = useMemo(
    () => (source.name || source.text.trim() ? readList(source.text, choices) : null),
    [source, choices],
  );
  const values = reading?.status === "ready" ? reading.values : null;
  const merged = useMemo(() => values && [...new Set([...current, ...values])], [current, values]);
  const tooMany = merged !== null && merged.length > LIMITS.listLength;

  function take(next: Source, error?: string): void {
    setSource(next);
    setChoices({});
    setFileError(error);
  }
  async function upload(file: File | undefined): Promise<void> {
    if (!file) return;
    try {
      take({ text: await listFileText(file), name: file.name });
    } catch (error) {
      take(
        { text: "" },
        `${file.name}: ${isDimmerError(error) ? error.message : "The file could not be read."}`,
      );
    }
  }

  return (
    <div className="flex flex-col gap-4" {...fileDropProps(upload)}>
      {source.name ? (
        <div className="flex items-center gap-2 rounded-lg border py-1.5 pr-1.5 pl-3">
          <FileText aria-hidden className="size-4 shrink-0 text-muted" />
          <span className="grow truncate font-medium">{source.name}</span>
          <IconButton label="Start again" size="sm" onClick={() => take({ text: "" })}>
            <X />
          </IconButton>
        </div>
      ) : (
        <Field label="List" hideLabel>
          <Textarea
            mono
            rows={6}
            placeholder="Paste here, or drop a file"
            value={source.text}
            onChange={(event) => take({ text: event.target.value })}
            onPaste={(event) => {
              const text = event.clipboardData.getData("text");
              if (text.length <= LONGEST_EDITABLE) return;
              event.preventDefault();
              const { value, selectionStart, selectionEnd } = event.currentTarget;
              take(pasted(value.slice(0, selectionStart) + text + value.slice(selectionEnd)));
            }}
          />
        </Field>
      )}
      <FormError error={fileError} />
      {reading && (
        <ListReadingView reading={reading} onChoose={(more) => setChoices({ ...choices, ...more })} />
      )}
      {tooMany && (
        <FormError
          error={`Added to the list, that makes ${formatCount(merged.length)} values; a list holds at most ${formatCount(LIMITS.listLength)}.`}
        />
      )}
      <DialogFooter>
        <FileButton
          onFile={upload}
          aria-label="List file"
          accept=".csv,.tsv,.txt,text/*"
          className="mr-auto"
        />
        <DialogCancel />
        {current.length > 0 && (
          <Button disabled={!values} onClick={() => values && onDone(values)}>
            Replace the list
          </Button>
        )}
        <Button variant="primary" disabled={!merged || tooMany} onClick={() => merged && onDone(merged)}>
          Add {merged ? countOf(merged.length - current.length, "value") : "values"}
        </Button>
      </DialogFooter>
    </div>
  );
}
