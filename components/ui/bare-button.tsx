"use client";

import type { ComponentProps, ReactNode } from "react";
import { cn } from "./cn";
import { useDisabled } from "./readiness";

/** A button with no look of its own, for a row or a word that can be pressed. Use it in place of `<button>`. */
export function BareButton({ disabled, className, ...props }: ComponentProps<"button">): ReactNode {
  return (
    <button
      type="button"
      disabled={useDisabled(disabled)}
      className={cn("disabled:opacity-50", className)}
      {...props}
    />
  );
}
