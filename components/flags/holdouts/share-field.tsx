"use client";

import type { ReactNode } from "react";
import { AmountInput } from "@/components/forms/amount-input";
import { FieldGroup, type FieldProps } from "@/components/ui/field";
import { Slider } from "@/components/ui/slider";

interface ShareFieldProps {
  /** NaN while the text is no number, which the schema refuses. */
  value: number;
  onChange: (value: number) => void;
  error: FieldProps["error"];
  disabled?: boolean;
}

export function ShareField({ value, onChange, error, disabled }: ShareFieldProps): ReactNode {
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
        <AmountInput
          aria-label="Percentage"
          aria-invalid={Boolean(error)}
          value={value}
          onValueChange={onChange}
          disabled={disabled}
        />
        <span aria-hidden className="text-muted">
          %
        </span>
      </div>
    </FieldGroup>
  );
}
