"use client";

import type { ReactNode } from "react";
import type { Edit } from "@/lib/kernel/model/configuration";
import { EditWarnings } from "../warnings/edit-warnings";
import { ChangeList } from "./change-list";
import { ImpactPreview } from "./impact/impact-preview";

/** What edits change, what is doubtful about them, and whom they affect. */
export function EditsReview({
  edits,
  environment,
}: {
  edits: readonly Edit[];
  environment?: string;
}): ReactNode {
  return (
    <>
      <ChangeList edits={edits} />
      <EditWarnings edits={edits} />
      <ImpactPreview edits={edits} environment={environment} />
    </>
  );
}
