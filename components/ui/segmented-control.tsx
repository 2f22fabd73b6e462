"use client";

import { RadioGroup } from "radix-ui";
import type { ReactNode } from "react";
import { cn } from "./cn";
import { useDisabled } from "./readiness";

interface SegmentedControlProps<V extends string> {
  "aria-label": string;
  value: V | null;
  onValueChange: (value: V) => void;
  options: readonly (V | { value: V; label: ReactNode; disabled?: boolean })[];
  disabled?: boolean;
  className?: string;
}

/** One of a few choices, all in view. To assistive technology it is a radio group. */
export function SegmentedControl<V extends string>({
  options,
  onValueChange,
  className,
  ...props
}: SegmentedControlProps<V>): ReactNode {
  return (
    <RadioGroup.Root
      onValueChange={(value) => onValueChange(value as V)}
      className={cn("inline-flex w-fit max-w-full flex-wrap gap-0.5 rounded-lg bg-subtle p-0.5", className)}
      {...props}
      disabled={useDisabled(props.disabled)}
    >
      {options.map((option) => {
        const { label, ...item } = typeof option === "string" ? { value: option, label: option } : option;
        return (
          <RadioGroup.Item
            key={item.value}
            {...item}
            className="inline-flex h-8 grow items-center justify-center gap-1.5 rounded-md border border-transparent px-2.5 text-xs font-medium whitespace-nowrap text-muted hover:text-fg disabled:opacity-50 aria-checked:border-control aria-checked:bg-surface aria-checked:text-fg sm:h-7 [&_svg]:size-3.5"
          >
            {label}
          </RadioGroup.Item>
        );
      })}
    </RadioGroup.Root>
  );
}
