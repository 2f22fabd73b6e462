"use client";

import { Slider as Primitive } from "radix-ui";
import type { ReactNode } from "react";
import { cn } from "./cn";
import { useDisabled } from "./readiness";

interface SliderProps {
  "aria-label": string;
  value: number;
  onValueChange: (value: number) => void;
  min?: number;
  max?: number;
  step?: number;
  /** What a screen reader says for the value, such as "25%". */
  valueText?: string;
  disabled?: boolean;
  className?: string;
}

export function Slider({
  "aria-label": label,
  value,
  onValueChange,
  valueText,
  className,
  ...props
}: SliderProps): ReactNode {
  return (
    <Primitive.Root
      value={[value]}
      onValueChange={([next = value]) => onValueChange(next)}
      className={cn(
        "relative flex h-8 w-full touch-none items-center select-none data-disabled:opacity-50",
        className,
      )}
      {...props}
      disabled={useDisabled(props.disabled)}
    >
      <Primitive.Track className="relative h-1.5 grow rounded-full bg-line-strong">
        <Primitive.Range className="absolute h-full rounded-full bg-accent" />
      </Primitive.Track>
      <Primitive.Thumb
        aria-label={label}
        aria-valuetext={valueText}
        className="block size-5 cursor-grab rounded-full border-2 border-focus bg-surface shadow-sm sm:size-4"
      />
    </Primitive.Root>
  );
}
