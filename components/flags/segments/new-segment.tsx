"use client";

import { Plus } from "lucide-react";
import type { ReactNode } from "react";
import { SegmentCreator, type SegmentCreatorProps } from "@/components/conditions/segment-creator";
import { useActions } from "@/components/data/data-provider";
import { CreateDialog } from "@/components/documents/create-dialog";
import { Button } from "@/components/ui/button";
import { onDemand } from "@/components/ui/on-demand";
import type { Condition } from "@/lib/engine/conditions/condition";

const FirstConditions = onDemand(async () => (await import("./first-conditions")).FirstConditions);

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
