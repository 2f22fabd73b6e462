"use client";

import { TriangleAlert } from "lucide-react";
import type { ReactNode, Ref } from "react";
import type { Condition } from "@/lib/engine/conditions/condition";
import { OPERATOR_INFO } from "@/lib/engine/conditions/operators";
import type { RuleWarning } from "@/lib/features/flags/model";
import { Button } from "../ui/button";
import { cn } from "../ui/cn";

export interface WarningNotesProps {
  warnings: readonly RuleWarning[];
  /** With these two, a suggested attribute is taken with one press. */
  conditions?: readonly Condition[];
  onChange?: (conditions: Condition[]) => void;
  disabled?: boolean;
  className?: string;
  ref?: Ref<HTMLDivElement>;
}

function Suggestion({
  warning: { attribute, suggestion },
  conditions = [],
  onChange,
}: Pick<WarningNotesProps, "conditions" | "onChange"> & { warning: RuleWarning }): ReactNode {
  const reads = (condition: Condition): boolean =>
    condition.attribute.trim() === attribute && OPERATOR_INFO[condition.operator].attribute === "path";
  if (!suggestion || !onChange || !conditions.some(reads)) return null;
  return (
    <Button
      size="sm"
      className="max-w-full"
      onClick={() =>
        onChange(conditions.map((one) => (reads(one) ? { ...one, attribute: suggestion } : one)))
      }
    >
      <span className="truncate">Use {suggestion}</span>
    </Button>
  );
}

/** Warnings beside the rule or the conditions that they are about. */
export function WarningNotes({
  warnings,
  disabled,
  className,
  ref,
  ...editing
}: WarningNotesProps): ReactNode {
  if (warnings.length === 0) return null;
  return (
    <div
      ref={ref}
      role="note"
      aria-label="Warnings"
      className={cn("flex scroll-mb-20 flex-col gap-1", className)}
    >
      {warnings.map((warning) => (
        <div
          key={warning.message}
          className="flex flex-wrap items-center gap-x-3 gap-y-1.5 rounded-md bg-warning-soft px-2 py-1.5"
        >
          <p className="flex min-w-0 grow basis-56 gap-1.5 text-xs wrap-anywhere text-warning">
            <TriangleAlert aria-hidden className="mt-px size-3.5 shrink-0" />
            {warning.message}
          </p>
          {!disabled && <Suggestion warning={warning} {...editing} />}
        </div>
      ))}
    </div>
  );
}
