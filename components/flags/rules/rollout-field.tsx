"use client";

import type { ReactNode } from "react";
import { AmountInput } from "@/components/forms/amount-input";
import { formatPercent } from "@/lib/base/text/format";
import { FieldGroup } from "../../ui/field";
import { Slider } from "../../ui/slider";

/** Whole percentages, and finer steps at the start, where a careful rollout begins. */
const STOPS = [0, 0.01, 0.05, 0.1, 0.25, 0.5, ...Array.from({ length: 100 }, (_, i) => i + 1)];

interface RolloutFieldProps {
  value: number;
  onChange: (percentage: number) => void;
  /** The rule has 100 buckets, as in Unleash. */
  wholeOnly?: boolean;
  error?: string;
  disabled?: boolean;
}

export function RolloutField({ value, onChange, wholeOnly, error, disabled }: RolloutFieldProps): ReactNode {
  const stop = Math.max(
    0,
    STOPS.findLastIndex((one) => one <= value),
  );
  return (
    <FieldGroup
      label="Roll out to"
      error={error}
      hint={
        wholeOnly &&
        value % 1 > 0 &&
        `Unleash has 100 buckets, so this reaches ${formatPercent(Math.floor(value))}.`
      }
    >
      <div className="flex items-center gap-1.5">
        <Slider
          aria-label="Rollout"
          className="mr-2"
          max={STOPS.length - 1}
          valueText={formatPercent(value || 0)}
          disabled={disabled}
          value={stop}
          onValueChange={(index) => onChange(STOPS[index] ?? value)}
        />
        <AmountInput
          aria-label="Rollout percentage"
          aria-invalid={Boolean(error)}
          disabled={disabled}
          value={value}
          onValueChange={onChange}
        />
        <span aria-hidden className="text-muted">
          %
        </span>
      </div>
    </FieldGroup>
  );
}
