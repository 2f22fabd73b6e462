"use client";

import { Check } from "lucide-react";
import { RadioGroup } from "radix-ui";
import type { ReactNode } from "react";
import { FieldGroup } from "../ui/field";
import { useDisabled } from "../ui/readiness";

/** None is amber, which is the dashboard's own colour. Red reads as an error, so it is suggested last. */
export const ENVIRONMENT_COLORS = {
  Blue: "#3b82f6",
  Purple: "#a855f7",
  Green: "#16a34a",
  Teal: "#0d9488",
  Orange: "#ea580c",
  Pink: "#db2777",
  Grey: "#64748b",
  Red: "#dc2626",
};

interface ColorFieldProps {
  value: string;
  onChange: (color: string) => void;
  disabled?: boolean;
}

export function ColorField({ value, onChange, ...props }: ColorFieldProps): ReactNode {
  const disabled = useDisabled(props.disabled);
  return (
    <FieldGroup label="Colour" hint="It marks every page that is about this environment.">
      <div className="flex flex-wrap items-center gap-x-3 gap-y-2">
        <RadioGroup.Root
          aria-label="Suggested colours"
          value={value}
          onValueChange={onChange}
          disabled={disabled}
          className="flex flex-wrap gap-1.5"
        >
          {Object.entries(ENVIRONMENT_COLORS).map(([name, color]) => (
            <RadioGroup.Item
              key={color}
              value={color}
              aria-label={name}
              title={name}
              style={{ backgroundColor: color }}
              className="grid size-7 place-items-center rounded-full text-white disabled:opacity-50"
            >
              <RadioGroup.Indicator>
                <Check aria-hidden className="size-4" />
              </RadioGroup.Indicator>
            </RadioGroup.Item>
          ))}
        </RadioGroup.Root>
        <input
          type="color"
          aria-label="Another colour"
          title="Another colour"
          value={value}
          disabled={disabled}
          onChange={(event) => onChange(event.target.value)}
          className="h-7 w-10 cursor-pointer rounded-md border border-line-strong px-0.5 disabled:cursor-not-allowed disabled:opacity-50"
        />
      </div>
    </FieldGroup>
  );
}
