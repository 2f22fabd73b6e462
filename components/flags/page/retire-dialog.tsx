"use client";

import type { ReactNode } from "react";
import { useWrite } from "@/components/changes/use-write";
import { WriteDialog } from "@/components/changes/write-dialog";
import { clearDraftOf } from "@/components/drafts/use-draft";
import { StillReadWarning } from "@/components/insight/usage/still-read-warning";
import { useNavigate } from "@/components/ui/link";
import type { FlagDetail } from "@/lib/features/flags";
import { KINDS } from "@/lib/features/kinds";
import { describeUsages } from "@/lib/kernel/model/references";
import { useActions } from "../../data/data-provider";
import { Banner } from "../../ui/banner";

interface RetireDialogProps {
  task: "archive" | "delete";
  detail: FlagDetail;
  onClose: () => void;
}

const WORDS = {
  archive: {
    verb: "Archive",
    done: "Archived",
    consequence:
      "Code that still reads it gets its own default, in every environment. You can restore it later.",
  },
  delete: {
    verb: "Delete",
    done: "Deleted",
    consequence:
      "Its variants and rules go, in every environment, and code that still reads it gets its own default. The history can undo this.",
  },
};

/** Archives or deletes a flag, after saying what still needs it. Mount it to open it. */
export function RetireDialog({ task, detail: { flag, usages }, onClose }: RetireDialogProps): ReactNode {
  const { verb, done, consequence } = WORDS[task];
  const navigate = useNavigate();
  const actions = useActions();
  const write = useWrite(task === "archive" ? actions.archiveFlagAction : actions.deleteFlagAction, {
    success: `${done} ${flag.key}`,
  });

  async function confirm(): Promise<void> {
    const { receipt } = await write.run({ id: flag.key });
    if (task !== "delete" || !receipt.applied) return;
    clearDraftOf(`flag/${flag.key}`);
    navigate("/flags", { force: true, replace: true });
  }
  return (
    <WriteDialog
      open
      onOpenChange={onClose}
      tone="danger"
      title={`${verb} ${flag.key}?`}
      description={consequence}
      confirmLabel={`${verb} flag`}
      write={{ verb: `${task}Flag`, input: { id: flag.key } }}
      onConfirm={confirm}
    >
      {usages.length > 0 && !write.error && (
        <Banner tone="warning">It is used by {describeUsages(KINDS, usages)}.</Banner>
      )}
      <StillReadWarning flagKey={flag.key} />
    </WriteDialog>
  );
}
