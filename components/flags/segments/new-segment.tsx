"use client";

import { Plus } from "lucide-react";
import type { ReactNode } from "react";
import { useController } from "react-hook-form";
import { ConditionBuilder } from "@/components/conditions/condition-builder";
import { SegmentCreator, type SegmentCreatorProps } from "@/components/conditions/segment-creator";
import { useActions } from "@/components/data/data-provider";
import { CreateDialog } from "@/components/documents/create-dialog";
import { issuesFromErrors } from "@/components/forms/issues";
import { Button } from "@/components/ui/button";
import { FieldGroup } from "@/components/ui/field";
import type { Condition } from "@/lib/engine/conditions/condition";

function FirstConditions({ environment }: { environment: string }): ReactNode {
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

function NewSegment({ environment, onCreated }: SegmentCreatorProps): ReactNode {
  const conditions: Condition[] = [{ attribute: "", operator: "in" }];
  const trigger = (
    <Button aria-label="New segment">
      <Plus />
      New
    </Button>
  );
  return (
    <CreateDialog
      kind="segment"
      size="lg"
      action={useActions().createSegmentAction}
      defaults={{ conditions }}
      inPlace={{ trigger, onCreated }}
    >
      <SegmentCreator value={null}>
        <FirstConditions environment={environment} />
      </SegmentCreator>
    </CreateDialog>
  );
}

/** The conditions in here can create the segment that they need, without leaving the page. */
export function OfferNewSegment({ children }: { children: ReactNode }): ReactNode {
  return <SegmentCreator value={NewSegment}>{children}</SegmentCreator>;
}
