import type { ReactNode } from "react";
import { Banner } from "@/components/ui/banner";
import { countOf } from "@/lib/base/text/format";

const MOST_SHOWN = 5;

interface ContextWarningsProps {
  warnings: readonly string[];
  /** Which context they are about, where several are shown. */
  title?: string | undefined;
}

export function ContextWarnings({ warnings, title }: ContextWarningsProps): ReactNode {
  if (warnings.length === 0) return null;
  return (
    <Banner tone="warning" role="note" aria-label="Warnings about the context" title={title}>
      <ul className="flex flex-col gap-1">
        {warnings.slice(0, MOST_SHOWN).map((warning) => (
          <li key={warning}>{warning}</li>
        ))}
        {warnings.length > MOST_SHOWN && (
          <li className="text-muted">And {countOf(warnings.length - MOST_SHOWN, "other warning")}.</li>
        )}
      </ul>
    </Banner>
  );
}
