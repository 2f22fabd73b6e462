import type { ComponentProps, ReactNode } from "react";
import { cn } from "./cn";
import { CopyButton } from "./copy-button";

interface CodeBlockProps {
  code: string;
  /** A file name or a language, shown above the code. */
  title?: string;
  /** Breaks long lines, such as a secret, instead of scrolling. */
  wrap?: boolean;
  className?: string;
}

export function CodeBlock({ code, title, wrap, className }: CodeBlockProps): ReactNode {
  return (
    <div className={cn("relative min-w-0 rounded-lg border bg-canvas", className)}>
      {title && <div className="flex h-10 items-center border-b px-3 text-xs text-muted">{title}</div>}
      <CopyButton
        value={code}
        label={title ? `Copy ${title}` : "Copy"}
        className="absolute top-1.5 right-1.5 bg-canvas"
      />
      <pre
        tabIndex={0}
        className={cn(
          "max-h-96 overflow-auto rounded-lg px-3 py-2.5 pr-11 text-xs/5",
          wrap && "break-all whitespace-pre-wrap",
        )}
      >
        <code>{code}</code>
      </pre>
    </div>
  );
}

/** A key or a value within a sentence. */
export function Code({ className, ...props }: ComponentProps<"code">): ReactNode {
  return (
    <code className={cn("rounded bg-subtle px-1 py-px text-[0.92em] wrap-anywhere", className)} {...props} />
  );
}
