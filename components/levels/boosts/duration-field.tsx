"use client";

import { useState, type ReactNode } from "react";
import { SECONDS_IN } from "@/components/ui/describe-duration";
import { FieldGroup } from "@/components/ui/field";
import { Input } from "@/components/ui/input";
import { SegmentedControl } from "@/components/ui/segmented-control";
import { Select } from "@/components/ui/select";

const OTHER = "other";

const CHOICES = [
  { value: "300", label: "5 min" },
  { value: "900", label: "15 min" },
  { value: "3600", label: "1 hour" },
  { value: "14400", label: "4 hours" },
  { value: OTHER, label: "Other" },
];

type Unit = keyof typeof SECONDS_IN;
const UNITS = (Object.keys(SECONDS_IN) as Unit[]).map((value) => ({ value, label: `${value}s` })).reverse();

interface DurationFieldProps {
  /** In seconds. */
  value: number;
  onChange: (seconds: number) => void;
  error?: string;
}

export function DurationField({ value, onChange, error }: DurationFieldProps): ReactNode {
  const [other, setOther] = useState<{ amount: string; unit: Unit } | null>(null);

  function type(amount: string, unit: Unit): void {
    setOther({ amount, unit });
    onChange(Math.round(Number(amount.replace(",", ".")) * SECONDS_IN[unit]) || 0);
  }
  function choose(choice: string): void {
    if (choice === OTHER) return type(String(value / SECONDS_IN.minute), "minute");
    setOther(null);
    onChange(Number(choice));
  }

  return (
    <FieldGroup label="Duration" error={error}>
      <SegmentedControl
        aria-label="Duration"
        options={CHOICES}
        value={other ? OTHER : String(value)}
        onValueChange={choose}
        className="w-full"
      />
      {other && (
        <div className="grid grid-cols-2 gap-2">
          <Input
            aria-label="Amount"
            inputMode="decimal"
            value={other.amount}
            onChange={(event) => type(event.target.value, other.unit)}
          />
          <Select
            aria-label="Unit"
            options={UNITS}
            value={other.unit}
            onValueChange={(unit) => type(other.amount, unit)}
          />
        </div>
      )}
    </FieldGroup>
  );
}
