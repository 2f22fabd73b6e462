"use client";

import { useState, type ReactNode } from "react";
import { BareButton } from "@/components/ui/bare-button";
import { countOf } from "@/lib/base/text/format";

/** Sentences about one change. Past `shown`, the rest wait behind a button. */
export function ChangeLines({ lines, shown = 12 }: { lines: readonly string[]; shown?: number }): ReactNode {
  const [expanded, setExpanded] = useState(false);
  // A button in place of a single line would save nothing.
  const visible = expanded || lines.length <= shown + 1 ? lines : lines.slice(0, shown);
  return (
    <div>
      <ul className={lines.length > 1 ? "list-disc pl-4 marker:text-control" : undefined}>
        {visible.map((line, index) => (
          <li key={index} className="wrap-anywhere">
            {line}
          </li>
        ))}
      </ul>
      {visible !== lines && (
        <BareButton onClick={() => setExpanded(true)} className="link h-6 text-xs text-muted">
          Show {countOf(lines.length - shown, "more change")}
        </BareButton>
      )}
    </div>
  );
}
