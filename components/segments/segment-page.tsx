"use client";

import type { ReactNode } from "react";
import type { Segment } from "@/lib/core/schema/segment";
import { ConditionBuilder } from "../conditions/condition-builder";
import { issuesUnder, messageAt } from "../conditions/issues";
import { LogicField } from "../conditions/logic-field";
import { useActions } from "../data/data-provider";
import { useDashboardQuery } from "../data/use-dashboard-query";
import type { FieldsProps } from "../documents/document-form";
import { DocumentPage } from "../documents/document-page";
import { LabelFields } from "../documents/label-fields";
import { useEnvironment } from "../shell/use-environment";
import { useViewer } from "../shell/use-viewer";
import { Card, Section } from "../ui/card";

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
      </Section>
      <LabelFields {...props} />
    </>
  );
}

export function SegmentPage({ id }: { id: string }): ReactNode {
  return (
    <DocumentPage
      kind="segment"
      query={useDashboardQuery("segments.detail", { id })}
      actions={useActions().segments}
      canEdit={useViewer().canEdit}
      fields={SegmentFields}
    />
  );
}
