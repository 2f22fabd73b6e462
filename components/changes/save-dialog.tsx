"use client";

import { useState, type ReactNode } from "react";
import { onDemand } from "@/components/ui/on-demand";
import type { Edit } from "@/lib/kernel/model/configuration";
import { CommentField } from "./comment-field";
import { WriteDialog, type WriteDialogProps } from "./write-dialog";

export const EditsReview = onDemand(async () => (await import("./edits-review")).EditsReview);

export interface SaveDialogProps extends Partial<Omit<WriteDialogProps, "onConfirm">> {
  write: WriteDialogProps["write"];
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
    <WriteDialog size="md" title="Save these changes?" confirmLabel="Save" {...props} onConfirm={confirm}>
      {children}
      <EditsReview edits={edits} environment={environment} />
      <CommentField value={comment} onValueChange={setComment} data-autofocus />
    </WriteDialog>
  );
}
