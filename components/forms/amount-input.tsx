"use client";

import type { ReactNode } from "react";
import { cn } from "@/components/ui/cn";
import { Input, type InputProps } from "@/components/ui/input";
import { readNumber } from "./unparsed";
import { useTypedText } from "./use-typed-text";

interface AmountInputProps extends Omit<InputProps, "value" | "onChange"> {
  /** NaN while the text is no number, which the schema refuses. */
  value: number;
  onValueChange: (value: number) => void;
}

/** A percentage or a weight. */
export function AmountInput({ value, onValueChange, className, ...props }: AmountInputProps): ReactNode {
  const [text, setText] = useTypedText(
    value,
    onValueChange,
    // A phone's keypad may offer only a decimal comma. Before three digits it could mark thousands instead.
    (typed) => readNumber(typed.replace(/%\s*$/, "").replace(/,(?!\d{3})/, ".")) ?? NaN,
    (amount) => (Number.isNaN(amount) ? "" : String(amount)),
  );
  return (
    <Input
      inputMode="decimal"
      autoComplete="off"
      className={cn("w-18 shrink-0 text-right tabular-nums", className)}
      value={text}
      onChange={(event) => setText(event.target.value)}
      {...props}
    />
  );
}
