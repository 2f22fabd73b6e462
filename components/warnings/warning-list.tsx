import type { ReactNode } from "react";
import { LIMITS } from "@/lib/base/limits";
import { capitalise, countOf } from "@/lib/base/text/format";
import { placeOfWarning, type RuleWarning } from "@/lib/features/flags/model";
import { Banner } from "../ui/banner";

/** The warnings about a whole change, each with the place that it is about. */
export function WarningList({ warnings }: { warnings: readonly RuleWarning[] }): ReactNode {
  if (warnings.length === 0) return null;
  const count = countOf(warnings.length, "warning");
  return (
    <Banner
      tone="warning"
      role="note"
      aria-label="Warnings"
      title={warnings.length < LIMITS.warningsPerChange ? count : `The first ${count}`}
    >
      <ul
        tabIndex={warnings.length > 1 ? 0 : undefined}
        className="flex max-h-60 flex-col gap-1 overflow-y-auto"
      >
        {warnings.map((warning, index) => (
          <li key={index}>
            <span className="font-medium">{capitalise(placeOfWarning(warning))}: </span>
            {warning.message}
          </li>
        ))}
      </ul>
    </Banner>
  );
}
