"use client";

import { Check, Minus } from "lucide-react";
import { Checkbox as Primitive } from "radix-ui";
import type { ComponentProps, ReactNode } from "react";
import { cn } from "./cn";
import { useFieldControl } from "./field";
import { useDisabled } from "./readiness";

interface CheckboxProps extends Omit<ComponentProps<typeof Primitive.Root>, "onCheckedChange"> {
  onCheckedChange?: (checked: boolean) => void;
}

export function Checkbox({ className, onCheckedChange, ...props }: CheckboxProps): ReactNode {
  return (
    <Primitive.Root
      {...useFieldControl()}
      onCheckedChange={(checked) => onCheckedChange?.(checked === true)}
      className={cn(
        "relative grid size-4 shrink-0 place-items-center rounded border border-focus bg-accent text-on-accent after:absolute after:-inset-1.5 disabled:opacity-50 data-[state=unchecked]:border-control data-[state=unchecked]:bg-surface",
        className,
      )}
      {...props}
      disabled={useDisabled(props.disabled)}
    >
      <Primitive.Indicator className="[&>svg]:size-3 [&>svg]:stroke-3">
        {props.checked === "indeterminate" ? <Minus aria-hidden /> : <Check aria-hidden />}
      </Primitive.Indicator>
    </Primitive.Root>
  );
}
