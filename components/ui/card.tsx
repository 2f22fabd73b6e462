import { useId, type ComponentProps, type ReactNode } from "react";
import { cn } from "./cn";

/** A bordered surface, without padding. */
export function Card({ className, ...props }: ComponentProps<"div">): ReactNode {
  return <div className={cn("min-w-0 rounded-lg border bg-surface", className)} {...props} />;
}

/** A card of rows: its children are `li`. */
export function CardList(props: Omit<ComponentProps<"ul">, "className">): ReactNode {
  return (
    <Card>
      <ul className="divide-y" {...props} />
    </Card>
  );
}

interface SectionProps {
  title: ReactNode;
  description?: ReactNode;
  actions?: ReactNode;
  className?: string;
  children?: ReactNode;
}

/** A titled part of a page. */
export function Section({ title, description, actions, className, children }: SectionProps): ReactNode {
  const titleId = useId();
  return (
    <section aria-labelledby={titleId} className={cn("flex min-w-0 flex-col gap-3", className)}>
      <div className="flex flex-wrap items-center justify-between gap-x-4 gap-y-2">
        <div className="min-w-0 grow basis-40">
          <h2 id={titleId} className="text-[14px] font-semibold">
            {title}
          </h2>
          {description && <div className="mt-0.5 max-w-3xl text-muted">{description}</div>}
        </div>
        {actions && <div className="flex flex-wrap items-center gap-2">{actions}</div>}
      </div>
      {children}
    </section>
  );
}
