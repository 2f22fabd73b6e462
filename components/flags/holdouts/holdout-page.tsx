"use client";

import type { ReactNode } from "react";
import { useAttributeSuggestions } from "@/components/conditions/use-choices";
import { useActions } from "@/components/data/data-provider";
import { useDashboardQuery } from "@/components/data/use-dashboard-query";
import { useViewer } from "@/components/data/use-viewer";
import type { FieldsProps } from "@/components/documents/document-form";
import { DocumentPage } from "@/components/documents/document-page";
import { LabelFields } from "@/components/documents/label-fields";
import { messageAt } from "@/components/forms/issues";
import { Card, Section } from "@/components/ui/card";
import { Combobox } from "@/components/ui/combobox";
import { Field } from "@/components/ui/field";
import { useEnvironment } from "@/components/ui/use-environment";
import type { Holdout } from "@/lib/features/flags/model";
import { ShareField } from "./share-field";

function HoldoutFields(props: FieldsProps<Holdout>): ReactNode {
  const { value, set, issues, disabled } = props;
  const attributes = useAttributeSuggestions(useEnvironment().key);
  return (
    <>
      <Section title="Who is held out">
        <Card className="flex flex-col gap-4 p-4">
          <ShareField
            value={value.percentage}
            onChange={(percentage) => set("percentage", percentage)}
            error={messageAt(issues, "percentage")}
            disabled={disabled}
          />
          <Field
            label="Sticky by"
            optional
            hint="An attribute such as account.key holds out whole accounts. Changing it picks different people."
            error={messageAt(issues, "stickyBy")}
          >
            <Combobox
              mono
              placeholder="The user's id"
              suggestions={attributes}
              value={value.stickyBy ?? ""}
              onValueChange={(attribute) => set("stickyBy", attribute || null)}
              disabled={disabled}
              className="max-w-sm"
            />
          </Field>
        </Card>
      </Section>
      <LabelFields {...props} />
    </>
  );
}

export function HoldoutPage({ id }: { id: string }): ReactNode {
  const actions = useActions();
  return (
    <DocumentPage
      kind="holdout"
      query={useDashboardQuery("holdouts.detail", { id })}
      actions={{ replace: actions.replaceHoldoutAction, remove: actions.deleteHoldoutAction }}
      canEdit={useViewer().canEdit}
      fields={HoldoutFields}
    />
  );
}
