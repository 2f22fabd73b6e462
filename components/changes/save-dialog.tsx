"use client";

import { ShieldCheck } from "lucide-react";
import { useMemo, useState, type ReactNode } from "react";
import { Banner } from "@/components/ui/banner";
import { useEnvironments } from "@/components/ui/use-environment";
import { affects } from "@/lib/features/approvals/model";
import { EMPTY_CONFIGURATION, KINDS } from "@/lib/features/kinds";
import type { Edit } from "@/lib/kernel/model/configuration";
import { onDemandCollection } from "@/lib/kernel/model/in-use";
import { projectEdits } from "@/lib/kernel/model/project";
import { ConfirmDialog, type ConfirmDialogProps } from "../ui/confirm-dialog";
import { EditWarnings } from "../warnings/edit-warnings";
import { ChangeList } from "./change-list";
import { CommentField } from "./comment-field";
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

export interface SaveDialogProps extends Partial<Omit<ConfirmDialogProps, "onConfirm">> {
  edits: readonly Edit[];
  /** The environment whose contexts the impact is measured on; by default the chosen one. */
  environment?: string;
  /** The dialog closes when this resolves. On `false` or a rejection it stays open, with the comment. */
  onConfirm: (comment: string) => unknown;
}

/** The last look before a write: the difference, who is affected, and a comment for the history. */
export function SaveDialog({
  edits,
  environment,
  onConfirm,
  children,
  ...props
}: SaveDialogProps): ReactNode {
  const [comment, setComment] = useState("");

  async function confirm(): Promise<unknown> {
    const result = await onConfirm(comment.trim());
    if (result !== false) setComment("");
    return result;
  }

  return (
    <ConfirmDialog size="md" title="Save these changes?" confirmLabel="Save" {...props} onConfirm={confirm}>
      {children}
      <ChangeList edits={edits} />
      <EditWarnings edits={edits} />
      <ImpactPreview edits={edits} environment={environment} />
      <ApprovalHint edits={edits} />
      <CommentField value={comment} onValueChange={setComment} data-autofocus />
    </ConfirmDialog>
  );
}
