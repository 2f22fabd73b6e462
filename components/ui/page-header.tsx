import { ChevronLeft } from "lucide-react";
import type { ComponentProps, ReactNode } from "react";
import { cn } from "./cn";
import { Link } from "./link";

/** Stacks a page's header and sections. The shell gives the outer padding and the greatest width. */
export function Page({ className, ...props }: ComponentProps<"div">): ReactNode {
  return <div className={cn("flex flex-col gap-6", className)} {...props} />;
}

interface PageHeaderProps {
  title: ReactNode;
  description?: ReactNode;
  /** Badges beside the title. */
  meta?: ReactNode;
  actions?: ReactNode;
  /** The list that this page belongs to. */
  back?: { href: string; label: string };
}

export function PageHeader({ title, description, meta, actions, back }: PageHeaderProps): ReactNode {
  return (
    <div className="flex flex-col gap-1">
      {back && (
        <Link
          href={back.href}
          className="-ml-1 flex h-6 w-fit items-center gap-0.5 rounded text-muted hover:text-fg"
        >
          <ChevronLeft aria-hidden className="size-4" />
          {back.label}
        </Link>
      )}
      <div className="flex flex-wrap items-start justify-between gap-x-6 gap-y-3">
        <div className={cn("min-w-0 grow", Boolean(description) && "basis-64")}>
          <div className="flex min-h-8 flex-wrap items-center gap-x-2.5 gap-y-1">
            <h1 className="text-xl font-semibold tracking-tight wrap-anywhere">{title}</h1>
            {meta}
          </div>
          {description && <div className="mt-0.5 max-w-3xl wrap-anywhere text-muted">{description}</div>}
        </div>
        {actions && <div className="flex flex-wrap items-center gap-2">{actions}</div>}
      </div>
    </div>
  );
}
