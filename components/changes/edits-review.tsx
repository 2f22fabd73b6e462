"use client";

import { ShieldCheck } from "lucide-react";
import { useMemo, type ReactNode } from "react";
import { Banner } from "@/components/ui/banner";
import { useEnvironments } from "@/components/ui/use-environment";
import { affects } from "@/lib/features/approvals/model";
import { EMPTY_CONFIGURATION, KINDS } from "@/lib/features/kinds";
import type { Edit } from "@/lib/kernel/model/configuration";
import { onDemandCollection } from "@/lib/kernel/model/in-use";
import { projectEdits } from "@/lib/kernel/model/project";
import { EditWarnings } from "../warnings/edit-warnings";
import { ChangeList } from "./change-list";
import { ImpactPreview } from "./impact/impact-preview";

/** Says before a save that it will wait. Whether a segment or holdout is in use, only the server knows. */
function ApprovalHint({ edits }: { edits: readonly Edit[] }): ReactNode {
  const environments = useEnvironments();
  const hint = useMemo(() => {
    const guarded = environments.filter((environment) => environment.protected);
    const sure = guarded.find(({ key }) => edits.some(affects(EMPTY_CONFIGURATION, key)));
    if (sure) return `${sure.name} is protected: this waits until someone else approves it.`;
    const shared = edits.filter(({ kind }) => onDemandCollection(KINDS, kind));
    const names = guarded.filter(({ key }) => projectEdits(KINDS, shared, key)).map(({ name }) => name);
    return names.length > 0 && `If ${names.join(" or ")} uses it, this waits until someone else approves it.`;
  }, [edits, environments]);
  return hint && <Banner icon={<ShieldCheck />}>{hint}</Banner>;
}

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
      <ApprovalHint edits={edits} />
    </>
  );
}
