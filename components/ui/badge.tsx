import { cva, type VariantProps } from "class-variance-authority";
import type { ComponentProps, ReactNode } from "react";
import type { Level } from "@/lib/engine/level";
import { cn } from "./cn";
import { LEVEL_TEXT } from "./colors";

const badge = cva(
  "inline-flex h-5 max-w-full shrink-0 items-center gap-1.5 rounded-md px-1.5 align-middle text-xs font-medium whitespace-nowrap [&_svg]:size-3 [&_svg]:shrink-0",
  {
    variants: {
      tone: {
        neutral: "bg-subtle text-muted",
        outline: "border bg-surface text-fg",
        accent: "bg-accent-soft text-accent-text",
        success: "bg-success-soft text-success",
        warning: "bg-warning-soft text-warning",
        danger: "bg-danger-soft text-danger",
        info: "bg-info-soft text-info",
      },
    },
    defaultVariants: { tone: "neutral" },
  },
);

export type BadgeProps = ComponentProps<"span"> & VariantProps<typeof badge>;

export function Badge({ tone, className, ...props }: BadgeProps): ReactNode {
  return <span className={cn(badge({ tone }), className)} {...props} />;
}

/** A spot of colour, by default the text's. It always stands beside words that say the same. */
export function Dot({ color, className }: { color?: string; className?: string }): ReactNode {
  return (
    <span
      aria-hidden
      style={color ? { backgroundColor: color } : undefined}
      className={cn("inline-block size-2 shrink-0 rounded-full bg-current", className)}
    />
  );
}

export function LevelBadge({ level, className }: { level: Level; className?: string }): ReactNode {
  return <Badge className={cn("font-mono text-[11px]", LEVEL_TEXT[level], className)}>{level}</Badge>;
}
