"use client";

import { useMemo, type ReactNode } from "react";
import { MovesPreview } from "@/components/changes/impact/moves-preview";
import { useWrite } from "@/components/changes/use-write";
import { WriteDialog } from "@/components/changes/write-dialog";
import { useActions } from "@/components/data/data-provider";
import { countOf } from "@/lib/base/text/format";
import { groupRemoval, type LogGroup } from "@/lib/features/levels/model";
import type { Kind } from "@/lib/kernel/model/configuration";
import { closeSheet } from "../workspace/target-sheet";
import { useWorkspace } from "../workspace/workspace";

export function DeleteGroupDialog({ group, onClose }: { group: LogGroup; onClose: () => void }): ReactNode {
  const { configuration } = useWorkspace().model;
  const remove = useWrite(useActions().deleteGroupAction, { success: `Deleted the group ${group.key}` });
  const edits = useMemo(() => groupRemoval(configuration, group), [configuration, group]);
  const others = (kind: Kind): number =>
    edits.filter((edit) => edit.kind === kind && edit.before !== group).length;
  const consequences = [
    others("logger") > 0 && `${countOf(others("logger"), "member")} will be in no group.`,
    others("group") > 0 &&
      `${countOf(others("group"), "subgroup")} will move ${group.parent ? `into ${group.parent}` : "to the top"}.`,
    others("boost") > 0 && `${countOf(others("boost"), "boost")} will end.`,
  ].filter(Boolean);
  return (
    <WriteDialog
      open
      onOpenChange={onClose}
      size="md"
      tone="danger"
      title={`Delete the group ${group.key}?`}
      description={consequences.join(" ") || "It has no members."}
      confirmLabel="Delete group"
      write={{ verb: "deleteGroup", input: { id: group.key } }}
      onConfirm={() => remove.run({ id: group.key }).then(closeSheet)}
    >
      {consequences.length > 0 && <MovesPreview edits={edits} />}
    </WriteDialog>
  );
}
