"use client";

import { FileText, X } from "lucide-react";
import type { ReactNode } from "react";
import { IconButton } from "@/components/ui/button";
import { FileButton, fileDropProps } from "@/components/ui/file-picker";
import { Textarea } from "@/components/ui/input";
import { LIMITS } from "@/lib/base/limits";
import { MIB } from "@/lib/base/size";
import { decodeText } from "@/lib/base/text/decode";
import { Field } from "../ui/field";

/** What is to be imported. An uploaded file has a name; pasted text has none. */
export interface ImportText {
  name: string | null;
  content: string;
}

export const NO_IMPORT_TEXT: ImportText = { name: null, content: "" };

async function readFile(file: File): Promise<ImportText> {
  if (file.size > LIMITS.managementBodyBytes)
    throw new Error(`A file may have at most ${LIMITS.managementBodyBytes / MIB} MiB.`);
  return { name: file.name, content: decodeText(new Uint8Array(await file.arrayBuffer())) };
}

interface FileInputProps {
  value: ImportText;
  onChange(source: ImportText): void;
  onError(message: string): void;
}

/** Takes a file that is chosen, dropped or pasted. A file's text stays out of the page, as it may be large. */
export function FileInput({ value, onChange, onError }: FileInputProps): ReactNode {
  function take(file: File | undefined): void {
    if (file) readFile(file).then(onChange, (error: Error) => onError(`${file.name}: ${error.message}`));
  }

  return (
    <div className="flex flex-col gap-3" {...fileDropProps(take)}>
      <div className="flex flex-wrap items-center gap-3">
        <FileButton onFile={take} />
        {value.name !== null && (
          <span className="flex min-w-0 items-center gap-1.5">
            <FileText aria-hidden className="size-4 shrink-0 text-muted" />
            <span className="truncate font-mono">{value.name}</span>
            <IconButton label="Remove the file" onClick={() => onChange(NO_IMPORT_TEXT)}>
              <X />
            </IconButton>
          </span>
        )}
      </div>
      {value.name === null && (
        <Field label="Or paste JSON or YAML">
          <Textarea
            mono
            rows={7}
            spellCheck={false}
            value={value.content}
            onChange={(event) => onChange({ name: null, content: event.target.value })}
          />
        </Field>
      )}
    </div>
  );
}
