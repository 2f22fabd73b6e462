"use client";

import type { ReactNode } from "react";
import type { Condition } from "@/lib/engine/conditions/condition";
import { OPERATOR_INFO } from "@/lib/engine/conditions/operators";
import { operatorVerb } from "@/lib/engine/describe/condition";
import { Select } from "../ui/select";
import { comparisonOf, splitComparison, withComparison, type Comparison } from "./comparison";
import { offeredGroups } from "./comparison-groups";
import { suitedGroup } from "./suited-group";
import { useReportedAttribute } from "./use-choices";

interface OperatorSelectProps {
  condition: Condition;
  onChange: (condition: Condition) => void;
  environment: string;
  disabled?: boolean;
}

export function OperatorSelect({
  condition,
  onChange,
  environment,
  disabled,
}: OperatorSelectProps): ReactNode {
  const reported = useReportedAttribute(environment, condition.attribute);
  const current = comparisonOf(condition);
  const isPath = OPERATOR_INFO[condition.operator].attribute === "path";
  return (
    <Select<Comparison>
      aria-label="Operator"
      disabled={disabled}
      value={current}
      onValueChange={(comparison) => onChange(withComparison(condition, comparison))}
    >
      {offeredGroups(isPath ? suitedGroup(condition.attribute, reported) : "reference", current).map(
        (group) =>
          "lead" in group ? (
            <option key={group.label} value={group.lead}>
              {group.label}
            </option>
          ) : (
            <optgroup key={group.label} label={group.label}>
              {group.comparisons.map((comparison) => (
                <option key={comparison} value={comparison}>
                  {operatorVerb(...splitComparison(comparison))}
                </option>
              ))}
            </optgroup>
          ),
      )}
    </Select>
  );
}
