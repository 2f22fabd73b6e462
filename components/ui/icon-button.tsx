import type { ReactNode } from "react";
import { Button, type ButtonProps } from "./button";
import { cn } from "./cn";

/** A square button whose child is an icon. `label` is its accessible name and its hover text. */
export function IconButton({
  label,
  className,
  children,
  ...props
}: ButtonProps & { label: string }): ReactNode {
  return (
    <Button
      variant="ghost"
      aria-label={label}
      title={label}
      className={cn("aspect-square px-0", className)}
      {...props}
    >
      {props.loading ? null : children}
    </Button>
  );
}
