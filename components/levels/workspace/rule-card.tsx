"use client";

import { Trash2 } from "lucide-react";
import type { ReactNode } from "react";
import { ConditionBuilder } from "@/components/conditions/condition-builder";
import { IconButton } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { MoveButtons } from "@/components/ui/move-buttons";
import { Select } from "@/components/ui/select";
import { WarningNotes } from "@/components/warnings/warning-notes";
import type { Issue } from "@/lib/base/errors";
import { LEVELS } from "@/lib/engine/level";
import type { LevelRule } from "@/lib/engine/snapshot/rule-schema";
import type { RuleWarning } from "@/lib/features/flags/model";

interface RuleCardProps {
  rule: LevelRule;
  index: number;
  count: number;
  environment: string;
  issues: Issue[];
  warnings: readonly RuleWarning[];
  disabled: boolean;
  onChange: (changed: Partial<LevelRule>) => void;
  onMove: (to: number) => void;
  onRemove: () => void;
}

export function RuleCard({
  rule,
  index,
  count,
  warnings,
  onChange,
  onMove,
  onRemove,
  ...builder
}: RuleCardProps): ReactNode {
  const name = `rule ${index + 1}`;
  return (
    <Card role="group" aria-label={`Rule ${index + 1}`} className="flex flex-col gap-2 p-3">
      <div className="-mt-1 -mr-1 flex items-center">
        <span className="mr-auto font-medium">Rule {index + 1}</span>
        {!builder.disabled && (
          <>
            <MoveButtons
              name={name}
              first={index === 0}
              last={index === count - 1}
              onMove={(by) => onMove(index + by)}
            />
            <IconButton size="sm" label={`Remove ${name}`} onClick={onRemove}>
              <Trash2 />
            </IconButton>
          </>
        )}
      </div>
      <ConditionBuilder
        value={rule.conditions}
        onChange={(conditions) => onChange({ conditions })}
        {...builder}
      />
      <label className="flex items-center gap-2 border-t pt-3 font-medium">
        Log at
        <Select
          options={LEVELS}
          value={rule.level}
          onValueChange={(level) => onChange({ level })}
          disabled={builder.disabled}
          className="w-28"
        />
      </label>
      <WarningNotes
        warnings={warnings}
        conditions={rule.conditions}
        onChange={(conditions) => onChange({ conditions })}
        disabled={builder.disabled}
      />
    </Card>
  );
}
