"use client";

import { Flag, Plus, Users } from "lucide-react";
import type { ReactNode } from "react";
import { issuesUnder } from "@/components/forms/issues";
import { useListFocus } from "@/components/ui/use-list-focus";
import type { Issue } from "@/lib/base/errors";
import { LIMITS } from "@/lib/base/limits";
import type { Condition } from "@/lib/engine/conditions/condition";
import type { Operator } from "@/lib/engine/conditions/operators";
import { Button } from "../ui/button";
import { ConditionRow } from "./condition-row";

interface ConditionBuilderProps {
  value: readonly Condition[];
  onChange: (conditions: Condition[]) => void;
  /** The key of the environment whose reported contexts are suggested. */
  environment: string;
  /** With paths that start at a condition's index: see `issuesUnder` and `issuesFromErrors`. */
  issues?: readonly Issue[];
  /** Says what having no condition means here. */
  empty?: ReactNode;
  disabled?: boolean;
}

/** Edits conditions that must all hold. An unfinished one stays in the value, for the schema to refuse. */
export function ConditionBuilder({
  value,
  onChange,
  environment,
  issues = [],
  empty,
  disabled,
}: ConditionBuilderProps): ReactNode {
  const focus = useListFocus(value.length);
  const listIssue = issues.find(({ path }) => path.length === 0);

  function add(operator: Operator): void {
    focus.follow(value.length);
    onChange([...value, { attribute: "", operator }]);
  }
  function remove(index: number): void {
    focus.follow(index);
    onChange(value.toSpliced(index, 1));
  }

  const button = {
    size: "sm",
    variant: "ghost",
    disabled: value.length >= LIMITS.conditionsPerRule,
  } as const;
  return (
    <div {...focus.list} className="@container flex flex-col gap-3 sm:gap-2">
      {value.length === 0 && empty && <p className="text-muted">{empty}</p>}
      {value.map((condition, index) => (
        <ConditionRow
          key={index}
          position={index + 1}
          condition={condition}
          onChange={(changed) => onChange(value.with(index, changed))}
          onRemove={() => remove(index)}
          environment={environment}
          issues={issuesUnder(issues, index)}
          disabled={disabled}
        />
      ))}
      {listIssue && (
        <p role="alert" className="text-xs text-danger">
          {listIssue.message}
        </p>
      )}
      {!disabled && (
        <div className="-ml-2 flex flex-wrap">
          <Button {...focus.adder} {...button} onClick={() => add("in")}>
            <Plus />
            Add condition
          </Button>
          <Button {...button} onClick={() => add("in_cohort")}>
            <Users />
            In a segment
          </Button>
          <Button {...button} onClick={() => add("flag_variant")}>
            <Flag />
            Gets a variant
          </Button>
        </div>
      )}
    </div>
  );
}
