"use client";

import type { ComponentProps, ReactNode } from "react";
import { cn } from "./cn";
import { useFieldControl } from "./field";
import { VERBATIM } from "./input";
import { CONTROL } from "./styles";

export function Textarea({
  mono,
  className,
  ...props
}: ComponentProps<"textarea"> & { mono?: boolean }): ReactNode {
  return (
    <textarea
      rows={3}
      {...useFieldControl()}
      {...(mono && VERBATIM)}
      className={cn(CONTROL, "py-1.5", mono && "font-mono", className)}
      {...props}
    />
  );
}
