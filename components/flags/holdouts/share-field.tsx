"use client";

import type { ReactNode } from "react";
import { readNumber } from "@/components/forms/unparsed";
import { useTypedText } from "@/components/forms/use-typed-text";
import { FieldGroup, type FieldProps } from "@/components/ui/field";
import { Input } from "@/components/ui/input";
import { Slider } from "@/components/ui/slider";

interface ShareFieldProps {
  /** NaN while the text is no number, which the schema refuses. */
  value: number;
  onChange: (value: number) => void;
  error: FieldProps["error"];
  disabled?: boolean;
}

export function ShareField({ value, onChange, error, disabled }: ShareFieldProps): ReactNode {
  const [text, setText] = useTypedText(
    value,
    onChange,
    (typed) => readNumber(typed.replace(/%\s*$/, "")) ?? NaN,
    String,
  );
  return (
    <FieldGroup
      label="Share held out"
      hint="They get the safe value of every flag that names this holdout. Raising it only adds people."
      error={error}
    >
      <div className="flex items-center gap-2">
        <Slider
          aria-label="Share held out"
          value={Math.min(Math.max(value || 0, 0), 100)}
          valueText={`${value}%`}
          onValueChange={onChange}
          disabled={disabled}
          className="mr-2"
        />
        <Input
          aria-label="Percentage"
          aria-invalid={Boolean(error)}
          inputMode="decimal"
          value={text}
          onChange={(event) => setText(event.target.value)}
          disabled={disabled}
          className="w-18 shrink-0 text-right tabular-nums"
        />
        <span aria-hidden className="text-muted">
          %
        </span>
      </div>
    </FieldGroup>
  );
}
