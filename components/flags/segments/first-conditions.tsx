"use client";

import type { ReactNode } from "react";
import { useController } from "react-hook-form";
import { ConditionBuilder } from "@/components/conditions/condition-builder";
import { issuesFromErrors } from "@/components/forms/issues";
import { FieldGroup } from "@/components/ui/field";
import type { Condition } from "@/lib/engine/conditions/condition";

/** The conditions of a segment that is being created. */
export function FirstConditions({ environment }: { environment: string }): ReactNode {
  const { field, fieldState } = useController<{ conditions: Condition[] }, "conditions">({
    name: "conditions",
  });
  return (
    <FieldGroup label="Who is in it">
      <ConditionBuilder
        value={field.value}
        onChange={field.onChange}
        environment={environment}
        issues={issuesFromErrors(fieldState.error)}
        empty="With no conditions, nobody is in this segment."
      />
    </FieldGroup>
  );
}
