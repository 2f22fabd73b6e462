"use client";

import type { ReactNode } from "react";
import type { Holdout } from "@/lib/core/schema/holdout";
import { messageAt } from "../conditions/issues";
import { useAttributeSuggestions } from "../conditions/use-choices";
import { useActions } from "../data/data-provider";
import { useDashboardQuery } from "../data/use-dashboard-query";
import type { FieldsProps } from "../documents/document-form";
import { DocumentPage } from "../documents/document-page";
import { LabelFields } from "../documents/label-fields";
import { useEnvironment } from "../shell/use-environment";
import { useViewer } from "../shell/use-viewer";
import { Card, Section } from "../ui/card";
import { Combobox } from "../ui/combobox";
import { Field } from "../ui/field";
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
  return (
    <DocumentPage
      kind="holdout"
      query={useDashboardQuery("holdouts.detail", { id })}
      actions={useActions().holdouts}
      canEdit={useViewer().canEdit}
      fields={HoldoutFields}
    />
  );
}
