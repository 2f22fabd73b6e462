"use client";

import { ChevronDown } from "lucide-react";
import type { ComponentProps, ReactNode } from "react";
import { cn } from "./cn";
import { useFieldControl } from "./field";
import { useDisabled } from "./readiness";
import { CONTROL, CONTROL_HEIGHT } from "./styles";

export interface SelectProps<V extends string> extends ComponentProps<"select"> {
  /** Or give `<option>` and `<optgroup>` children. */
  options?: readonly (V | { value: V; label: string; disabled?: boolean })[];
  /** Adds a first option with the empty value. */
  placeholder?: string;
  onValueChange?: (value: V) => void;
}

/** The browser's own select, which phones and screen readers handle best. */
export function Select<V extends string = string>({
  options = [],
  placeholder,
  onValueChange,
  onChange,
  className,
  children,
  ...props
}: SelectProps<V>): ReactNode {
  return (
    <span className={cn("relative flex min-w-0 items-center", className)}>
      <select
        {...useFieldControl()}
        className={cn(CONTROL, CONTROL_HEIGHT, "appearance-none truncate pr-7")}
        onChange={(event) => {
          onChange?.(event);
          onValueChange?.(event.target.value as V);
        }}
        {...props}
        disabled={useDisabled(props.disabled)}
      >
        {placeholder !== undefined && <option value="">{placeholder}</option>}
        {options.map((option) => {
          const { label, ...rest } = typeof option === "string" ? { value: option, label: option } : option;
          return (
            <option key={rest.value} {...rest}>
              {label}
            </option>
          );
        })}
        {children}
      </select>
      <ChevronDown aria-hidden className="pointer-events-none absolute right-2 size-3.5 text-muted" />
    </span>
  );
}
