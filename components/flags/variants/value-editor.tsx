"use client";

import { useState, type ReactNode } from "react";
import { DURATION_UNITS, fromDuration, toDuration, type DurationUnit } from "@/components/forms/duration";
import { readJson, readNumber, unparsed, unparsedText } from "@/components/forms/unparsed";
import { useTypedText } from "@/components/forms/use-typed-text";
import { Textarea } from "@/components/ui/input";
import type { Json } from "@/lib/base/json";
import type { FlagType } from "@/lib/engine/snapshot/variant-value";
import { ListField } from "../../conditions/list-field";
import { Field } from "../../ui/field";
import { Input } from "../../ui/input";
import { SegmentedControl } from "../../ui/segmented-control";
import { Select } from "../../ui/select";

interface EditorProps {
  value: Json;
  onChange: (value: Json) => void;
  error?: string;
  disabled?: boolean;
}

function rowsFor(text: string): number {
  return Math.min(14, text.split("\n").length);
}

function BooleanEditor({ value, onChange, disabled }: EditorProps): ReactNode {
  return (
    <SegmentedControl
      aria-label="Value"
      options={["true", "false"]}
      disabled={disabled}
      value={String(value)}
      onValueChange={(text) => onChange(text === "true")}
    />
  );
}

function TextEditor({ value, onChange, error, disabled }: EditorProps): ReactNode {
  const text = String(value);
  return (
    <Field label="Value" hideLabel error={error}>
      <Textarea
        rows={rowsFor(text)}
        className="field-sizing-content max-h-72 resize-none py-[5px]"
        placeholder="Empty text"
        disabled={disabled}
        value={text}
        onChange={(event) => onChange(event.target.value)}
      />
    </Field>
  );
}

function NumberEditor({ value, onChange, error, disabled }: EditorProps): ReactNode {
  const [text, setText] = useTypedText(
    value,
    onChange,
    (typed) => readNumber(typed) ?? unparsed(typed),
    (number) => unparsedText(number) ?? String(number),
  );
  return (
    <Field label="Value" hideLabel error={error && "Enter a number such as 1500 or 0.5, with no comma."}>
      <Input mono disabled={disabled} value={text} onChange={(event) => setText(event.target.value)} />
    </Field>
  );
}

function JsonEditor({ value, onChange, error, disabled }: EditorProps): ReactNode {
  const [text, setText] = useTypedText(
    value,
    onChange,
    (typed) => readJson(typed).value,
    (json) => unparsedText(json) ?? JSON.stringify(json, null, 2),
  );
  return (
    <Field label="Value" hideLabel error={error}>
      <Textarea
        mono
        rows={Math.max(3, rowsFor(text))}
        disabled={disabled}
        value={text}
        onChange={(event) => setText(event.target.value)}
      />
    </Field>
  );
}

function DurationEditor({ value, onChange, error, disabled }: EditorProps): ReactNode {
  const [typed, setTyped] = useState<{ text: string; unit: DurationUnit; value: string }>();
  const read = fromDuration(value);
  const { text, unit } =
    typed?.value === value ? typed : { text: String(read?.amount ?? ""), unit: read?.unit ?? "seconds" };

  function change(nextText: string, nextUnit: DurationUnit): void {
    const amount = readNumber(nextText);
    const duration = amount === undefined ? "" : toDuration(amount, nextUnit);
    setTyped({ text: nextText, unit: nextUnit, value: duration });
    onChange(duration);
  }
  return (
    <div className="flex items-start gap-1.5">
      <Field
        label="Value"
        hideLabel
        className="grow"
        error={error && "Enter a length of time, such as 30 or 1.5."}
      >
        <Input
          mono
          inputMode="decimal"
          disabled={disabled}
          value={text}
          onChange={(event) => change(event.target.value, unit)}
        />
      </Field>
      <Select
        aria-label="Unit"
        className="w-32 shrink-0"
        options={Object.keys(DURATION_UNITS) as DurationUnit[]}
        disabled={disabled}
        value={unit}
        onValueChange={(next) => change(text, next)}
      />
    </div>
  );
}

function ListEditor({ value, ...props }: EditorProps): ReactNode {
  return <ListField label="Value" placeholder="Type or paste values" value={value as string[]} {...props} />;
}

const EDITORS: Record<FlagType, (props: EditorProps) => ReactNode> = {
  boolean: BooleanEditor,
  string: TextEditor,
  multivariate: TextEditor,
  numeric: NumberEditor,
  json: JsonEditor,
  duration: DurationEditor,
  string_list: ListEditor,
};

/** The editor that fits a flag's type. */
export function ValueEditor({ type, ...props }: EditorProps & { type: FlagType }): ReactNode {
  const Editor = EDITORS[type];
  return <Editor {...props} />;
}
