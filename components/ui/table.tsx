import type { ComponentProps, ReactNode } from "react";
import { cn } from "./cn";

/** A table in a card. Where it is too wide it scrolls sideways, by keyboard too. */
export function Table({
  className,
  ...props
}: ComponentProps<"table"> & { "aria-label": string }): ReactNode {
  return (
    <div tabIndex={0} className={cn("relative overflow-x-auto rounded-lg border bg-surface", className)}>
      <table className="w-full border-collapse text-left" {...props} />
    </div>
  );
}

/** The heading row: its children are `Th`. */
export function THead({ children }: { children: ReactNode }): ReactNode {
  return (
    <thead>
      <tr className="border-b">{children}</tr>
    </thead>
  );
}

export function TBody({ className, ...props }: ComponentProps<"tbody">): ReactNode {
  return <tbody className={cn("divide-y", className)} {...props} />;
}

export function Tr({ className, ...props }: ComponentProps<"tr">): ReactNode {
  return <tr className={cn("hover:bg-subtle/50", className)} {...props} />;
}

export function Th({ className, ...props }: ComponentProps<"th">): ReactNode {
  return (
    <th
      scope="col"
      className={cn("h-9 px-3 text-xs font-medium whitespace-nowrap text-muted", className)}
      {...props}
    />
  );
}

export function Td({ className, ...props }: ComponentProps<"td">): ReactNode {
  return <td className={cn("h-11 px-3 py-1.5", className)} {...props} />;
}
