import { cva, type VariantProps } from "class-variance-authority";
import { Slot } from "radix-ui";
import type { ComponentProps, ReactNode } from "react";
import { BareButton } from "./bare-button";
import { cn } from "./cn";
import { Spinner } from "./spinner";

const button = cva(
  "inline-flex shrink-0 items-center justify-center gap-1.5 rounded-md border border-transparent font-medium whitespace-nowrap select-none disabled:pointer-events-none [&_svg]:shrink-0",
  {
    variants: {
      variant: {
        primary: "bg-accent text-on-accent shadow-xs hover:bg-accent-hover",
        secondary: "border-line-strong bg-surface text-fg shadow-xs hover:bg-subtle",
        ghost: "text-muted hover:bg-subtle hover:text-fg",
        danger: "bg-danger-solid text-white shadow-xs hover:brightness-90",
        "danger-outline": "border-danger/40 bg-surface text-danger hover:bg-danger-soft",
      },
      size: {
        sm: "h-8 px-2 text-xs sm:h-7 [&_svg]:size-3.5",
        md: "h-9 px-3 text-sm sm:h-8 [&_svg]:size-4",
        lg: "h-10 px-4 text-sm [&_svg]:size-4",
      },
    },
    defaultVariants: { variant: "secondary", size: "md" },
  },
);

export interface ButtonProps extends ComponentProps<"button">, VariantProps<typeof button> {
  /** Styles its only child, such as a link, as a button. */
  asChild?: boolean;
  loading?: boolean;
}

export function Button({
  variant,
  size,
  asChild,
  loading = false,
  disabled,
  className,
  children,
  ...props
}: ButtonProps): ReactNode {
  const classes = cn(button({ variant, size }), className);
  if (asChild) {
    return (
      <Slot.Root className={classes} {...props}>
        {children}
      </Slot.Root>
    );
  }
  return (
    <BareButton className={classes} disabled={disabled || loading} aria-busy={loading} {...props}>
      {loading && <Spinner />}
      {children}
    </BareButton>
  );
}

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
