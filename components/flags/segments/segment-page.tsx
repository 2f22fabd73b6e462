"use client";

import type { ReactNode } from "react";
import { ConditionBuilder } from "@/components/conditions/condition-builder";
import { LogicField } from "@/components/conditions/logic-field";
import { useActions } from "@/components/data/data-provider";
import { useDashboardQuery } from "@/components/data/use-dashboard-query";
import { useViewer } from "@/components/data/use-viewer";
import type { FieldsProps } from "@/components/documents/document-form";
import { DocumentPage } from "@/components/documents/document-page";
import { LabelFields } from "@/components/documents/label-fields";
import { issuesUnder, messageAt } from "@/components/forms/issues";
import { Card, Section } from "@/components/ui/card";
import { useEnvironment } from "@/components/ui/use-environment";
import { ConditionWarnings } from "@/components/warnings/condition-warnings";
import type { Segment } from "@/lib/features/flags/model";

function SegmentFields(props: FieldsProps<Segment>): ReactNode {
  const { value, set, issues, disabled } = props;
  return (
    <>
      <Section
        title="Members"
        description="A context belongs to the segment when all of these hold, in every environment."
      >
        <Card className="divide-y *:p-4">
          <ConditionBuilder
            value={value.conditions}
            onChange={(conditions) => set("conditions", conditions)}
            environment={useEnvironment().key}
            issues={issuesUnder(issues, "conditions")}
            empty={
              value.logic === null &&
              "Nobody belongs to it yet. Add a condition: it can hold a list of up to 100,000 ids."
            }
            disabled={disabled}
          />
          <LogicField
            value={value.logic}
            onChange={(logic) => set("logic", logic)}
            error={messageAt(issues, "logic")}
            disabled={disabled}
          />
        </Card>
        <ConditionWarnings
          of={{ kind: "segment", key: value.key, environment: null }}
          conditions={value.conditions}
          logic={value.logic}
          onChange={(conditions) => set("conditions", conditions)}
          disabled={disabled}
        />
      </Section>
      <LabelFields {...props} />
    </>
  );
}

export function SegmentPage({ id }: { id: string }): ReactNode {
  const actions = useActions();
  return (
    <DocumentPage
      kind="segment"
      query={useDashboardQuery("segments.detail", { id })}
      actions={{ replace: actions.replaceSegmentAction, remove: actions.deleteSegmentAction }}
      canEdit={useViewer().canEdit}
      fields={SegmentFields}
    />
  );
}
