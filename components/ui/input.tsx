"use client";

import { useEffect, type ComponentProps, type ReactNode } from "react";
import { cn } from "./cn";
import { useFieldControl } from "./field";
import { useDisabled } from "./readiness";
import { CONTROL, CONTROL_HEIGHT } from "./styles";

export interface InputProps extends ComponentProps<"input"> {
  /** For keys and other identifiers: fixed width, and no spelling help. */
  mono?: boolean;
}

export const VERBATIM = {
  spellCheck: false,
  autoCapitalize: "none",
  autoCorrect: "off",
  autoComplete: "off",
};

export function Input({ mono, className, ...props }: InputProps): ReactNode {
  const disabled = useDisabled(props.disabled);
  useEffect(() => {
    // The browser passes over a disabled field's `autofocus`.
    if (props.autoFocus && !disabled && document.activeElement === document.body)
      document.querySelector<HTMLElement>("[autofocus]")?.focus();
  }, [props.autoFocus, disabled]);
  return (
    <input
      {...useFieldControl()}
      {...(mono && VERBATIM)}
      className={cn(CONTROL, CONTROL_HEIGHT, mono && "font-mono", className)}
      {...props}
      disabled={disabled}
    />
  );
}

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
      disabled={useDisabled(props.disabled)}
    />
  );
}
