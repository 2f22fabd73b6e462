"use client";

import { RadioGroup } from "radix-ui";
import type { ReactNode } from "react";
import type { FlagType } from "@/lib/engine/snapshot/variant-value";
import { FLAG_TYPE_INFO } from "../flag-types";

export function TypePicker({
  value,
  onChange,
}: {
  value: FlagType;
  onChange: (type: FlagType) => void;
}): ReactNode {
  return (
    <RadioGroup.Root
      aria-label="Type"
      className="grid grid-cols-2 gap-2 md:grid-cols-4"
      value={value}
      onValueChange={(type) => onChange(type as FlagType)}
    >
      {Object.entries(FLAG_TYPE_INFO).map(([type, { label, purpose, Icon }]) => (
        <RadioGroup.Item
          key={type}
          value={type}
          aria-label={label}
          className="flex flex-col gap-0.5 rounded-lg border border-line-strong p-2.5 text-left hover:bg-subtle aria-checked:border-focus aria-checked:bg-accent-soft aria-checked:ring-1 aria-checked:ring-focus"
        >
          <span className="flex items-center gap-1.5 font-medium">
            <Icon aria-hidden className="size-4 text-muted" />
            {label}
          </span>
          <span className="text-xs text-muted">{purpose}</span>
        </RadioGroup.Item>
      ))}
    </RadioGroup.Root>
  );
}
