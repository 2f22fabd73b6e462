"use client";

import type { ReactNode } from "react";
import { readJson, unparsedText } from "@/components/forms/unparsed";
import { useTypedText } from "@/components/forms/use-typed-text";
import { Textarea } from "@/components/ui/input";
import type { Json } from "@/lib/base/json";
import { parseExactJson } from "@/lib/base/text/exact-json";
import { Field, type FieldProps } from "../ui/field";

const EXAMPLE = '{"or": [{"var": "beta"}, {"var": "staff"}]}';

interface LogicFieldProps {
  value: Json | undefined;
  /** Gets null for an empty field, and a value that no schema accepts while the text is not JSON. */
  onChange: (value: Json) => void;
  error?: FieldProps["error"];
  disabled?: boolean;
}

export function LogicField({ value = null, onChange, error, disabled }: LogicFieldProps): ReactNode {
  const [text, setText] = useTypedText(
    value,
    onChange,
    (typed) => (typed.trim() === "" ? null : readJson(typed, parseExactJson).value),
    (logic) => unparsedText(logic) ?? (logic === null ? "" : JSON.stringify(logic, null, 2)),
  );
  return (
    <Field
      label="JSON Logic"
      optional
      hint="For what conditions cannot say, such as “or”. It must hold as well as the conditions."
      error={unparsedText(value) === undefined ? error : readJson(text, parseExactJson).problem}
    >
      <Textarea
        mono
        rows={Math.min(14, Math.max(2, text.split("\n").length))}
        placeholder={disabled ? "None" : EXAMPLE}
        disabled={disabled}
        value={text}
        onChange={(event) => setText(event.target.value)}
      />
    </Field>
  );
}
