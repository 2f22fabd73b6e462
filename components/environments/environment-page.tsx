"use client";

import type { ReactNode } from "react";
import { EnvironmentKeys } from "@/components/access/keys/environment-keys";
import { useViewer } from "@/components/data/use-viewer";
import { shownColor } from "@/lib/features/environments/model";
import type { Environment } from "@/lib/kernel/model/environment";
import { useActions } from "../data/data-provider";
import { useDashboardQuery } from "../data/use-dashboard-query";
import type { FieldsProps } from "../documents/document-form";
import { DocumentPage } from "../documents/document-page";
import { NameField } from "../documents/label-fields";
import { Card, Section } from "../ui/card";
import { Field } from "../ui/field";
import { Switch } from "../ui/switch";
import { ColorField } from "./color-field";

function EnvironmentFields({ value, set, issues, disabled }: FieldsProps<Environment>): ReactNode {
  return (
    <Section title="Details">
      <Card className="divide-y *:p-4">
        <div className="flex flex-col gap-4">
          <NameField value={value} set={set} issues={issues} disabled={disabled} />
          <ColorField
            value={shownColor(value)}
            onChange={(color) => set("color", color)}
            disabled={disabled}
          />
        </div>
        <Field
          inline
          label="Protect this environment"
          hint="A change that affects it waits until a second person approves. Kill switches and boosts never wait."
        >
          <Switch
            checked={value.protected}
            onCheckedChange={(checked) => set("protected", checked)}
            disabled={disabled}
          />
        </Field>
      </Card>
    </Section>
  );
}

export function EnvironmentPage({ id }: { id: string }): ReactNode {
  const actions = useActions();
  const query = useDashboardQuery("environments.detail", { id });
  const { isAdmin } = useViewer();
  return (
    <DocumentPage
      kind="environment"
      query={query}
      actions={{ replace: actions.replaceEnvironmentAction, remove: actions.deleteEnvironmentAction }}
      canEdit={isAdmin}
      fields={EnvironmentFields}
    >
      <EnvironmentKeys />
    </DocumentPage>
  );
}
