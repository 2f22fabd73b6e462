import type { ReactNode } from "react";
import { cn } from "./cn";

interface EmptyStateProps {
  icon?: ReactNode;
  title: ReactNode;
  /** "h1" where it is the whole page. */
  heading?: "h1" | "p";
  description?: ReactNode;
  action?: ReactNode;
  className?: string;
  /** Below the action: code to copy, for example. */
  children?: ReactNode;
}

export function EmptyState({
  icon,
  title,
  heading: Heading = "p",
  description,
  action,
  className,
  children,
}: EmptyStateProps): ReactNode {
  return (
    <div
      className={cn(
        "flex flex-col items-center rounded-lg border border-dashed border-line-strong px-4 py-12 text-center",
        className,
      )}
    >
      {icon && (
        <div
          aria-hidden
          className="mb-3 grid size-10 place-items-center rounded-full bg-accent-soft text-accent-text [&>svg]:size-5"
        >
          {icon}
        </div>
      )}
      <Heading className="text-[15px] font-semibold">{title}</Heading>
      {description && <div className="mt-1 max-w-md text-pretty text-muted">{description}</div>}
      {action && <div className="mt-4 flex flex-wrap justify-center gap-2">{action}</div>}
      {children && <div className="mt-6 w-full max-w-xl text-left">{children}</div>}
    </div>
  );
}
