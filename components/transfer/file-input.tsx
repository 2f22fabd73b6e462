"use client";

import { FileText, Upload, X } from "lucide-react";
import { useRef, type ReactNode } from "react";
import { LIMITS } from "@/lib/base/limits";
import { MIB } from "@/lib/base/size";
import { decodeText } from "@/lib/base/text/decode";
import { Button } from "../ui/button";
import { Field } from "../ui/field";
import { IconButton } from "../ui/icon-button";
import { Textarea } from "../ui/textarea";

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
  const picker = useRef<HTMLInputElement>(null);

  function take(file: File | undefined): void {
    if (file) readFile(file).then(onChange, (error: Error) => onError(`${file.name}: ${error.message}`));
  }

  return (
    <div
      className="flex flex-col gap-3"
      onDragOver={(event) => event.dataTransfer.types.includes("Files") && event.preventDefault()}
      onDrop={(event) => {
        if (event.dataTransfer.files.length === 0) return;
        event.preventDefault();
        take(event.dataTransfer.files[0]);
      }}
    >
      <div className="flex flex-wrap items-center gap-3">
        <Button onClick={() => picker.current?.click()}>
          <Upload /> Choose a file
        </Button>
        <input
          ref={picker}
          type="file"
          hidden
          onChange={({ target }) => {
            take(target.files?.[0]);
            // Choosing the same file again, once it is corrected, must read it again.
            target.value = "";
          }}
        />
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
