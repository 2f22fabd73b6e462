"use client";

import { useState, type ReactNode } from "react";
import { DateTimeField } from "@/components/ui/date-time-field";
import { Field } from "@/components/ui/field";
import { Select } from "@/components/ui/select";
import { DAY_MS } from "@/lib/base/time";

const CHOICES = [
  { value: "never", label: "Never" },
  { value: "7", label: "In 7 days" },
  { value: "30", label: "In 30 days" },
  { value: "90", label: "In 90 days" },
  { value: "365", label: "In a year" },
  { value: "time", label: "At a chosen time" },
];

interface ExpiryFieldProps {
  /** Null is never. A half-typed time is the empty string, so that it cannot pass for that. */
  value: string | null;
  onChange: (value: string | null) => void;
  error: { message?: string } | undefined;
}

export function ExpiryField({ value, onChange, error }: ExpiryFieldProps): ReactNode {
  const [choice, setChoice] = useState(value === null ? "never" : "time");

  function choose(next: string): void {
    setChoice(next);
    if (next === "never") onChange(null);
    else if (next === "time") onChange(value ?? "");
    else onChange(new Date(Date.now() + Number(next) * DAY_MS).toISOString());
  }

  return (
    <>
      <Field label="Expires">
        <Select options={CHOICES} value={choice} onValueChange={choose} />
      </Field>
      {choice === "time" && (
        <DateTimeField
          label="Time"
          value={value}
          onValueChange={onChange}
          error={error && value === "" ? "Enter a date and a time." : error}
        />
      )}
    </>
  );
}
