"use client";

import type { ReactNode } from "react";
import { ConditionBuilder } from "@/components/conditions/condition-builder";
import { findSchemaIssues } from "@/components/forms/check";
import { issuesUnder, messageAt } from "@/components/forms/issues";
import type { SchemaForm } from "@/components/forms/use-schema-form";
import { Combobox } from "@/components/ui/combobox";
import { Field, FieldGroup } from "@/components/ui/field";
import { TokenInput } from "@/components/ui/token-input";
import { ConditionWarnings } from "@/components/warnings/condition-warnings";
import type { Issue } from "@/lib/base/errors";
import type { BoostReach } from "@/lib/features/levels";
import { boostInputSchema } from "@/lib/features/levels/model";
import { inputOf, type BoostDraft } from "./boost-draft";
import { InstanceField } from "./instance-field";

export function checkBoost(draft: BoostDraft): Issue[] {
  return findSchemaIssues(boostInputSchema, inputOf(draft));
}

export interface NarrowingFieldsProps {
  form: SchemaForm<BoostDraft>;
  reach: BoostReach | undefined;
}

export function NarrowingFields({ form: { value, change, issues }, reach }: NarrowingFieldsProps): ReactNode {
  const { environment, service, instance, conditions, except } = value;
  return (
    <>
      <div className="grid gap-4 sm:grid-cols-2">
        <Field label="Only in the service" optional error={messageAt(issues, "service")}>
          <Combobox
            mono
            placeholder={instance?.service ?? "Every service"}
            suggestions={reach?.services ?? []}
            value={service ?? ""}
            onValueChange={(text) => change({ service: text.trim() ? text : null })}
          />
        </Field>
        <Field label="Leave alone" optional error={messageAt(issues, "except")}>
          <TokenInput
            mono
            placeholder="No logger"
            suggestions={reach?.covered}
            value={except}
            onValueChange={(names) => change({ except: names })}
          />
        </Field>
      </div>
      <InstanceField
        environment={environment}
        service={service?.trim() || null}
        value={instance}
        onChange={(chosen) => change({ instance: chosen })}
        error={messageAt(issues, "instance")}
      />
      <FieldGroup label="Only for" optional>
        <ConditionBuilder
          value={conditions}
          onChange={(changed) => change({ conditions: changed })}
          environment={environment}
          issues={issuesUnder(issues, "conditions")}
          empty="Add a condition, such as one plan or country, to raise only those requests."
        />
        <ConditionWarnings
          of={{ kind: "boost", key: "", environment }}
          conditions={conditions}
          onChange={(changed) => change({ conditions: changed })}
        />
      </FieldGroup>
    </>
  );
}
