"use client";

import { useMemo, type ReactNode } from "react";
import { MovesPreview } from "@/components/changes/impact/moves-preview";
import { useWrite } from "@/components/changes/use-write";
import { WriteDialog } from "@/components/changes/write-dialog";
import { useActions } from "@/components/data/data-provider";
import type { Edit } from "@/lib/kernel/model/configuration";
import { nameOrCount, type LoggersDialogProps } from "../groups/move-loggers-dialog";
import { useWorkspace } from "../workspace/workspace";

export function DeleteLoggersDialog({ loggers, onClose, onDone }: LoggersDialogProps): ReactNode {
  const { model } = useWorkspace();
  const { configuration } = model;
  const remove = useWrite(useActions().deleteLoggersAction, {
    success: `Deleted ${nameOrCount(model, loggers)}`,
  });
  const edits = useMemo(
    () =>
      loggers.flatMap((key): Edit[] => {
        const before = configuration.logger.get(key);
        return before ? [{ kind: "logger", key, before, after: null }] : [];
      }),
    [configuration, loggers],
  );
  return (
    <WriteDialog
      open
      onOpenChange={onClose}
      size="md"
      tone="danger"
      title={`Delete ${nameOrCount(model, loggers)}?`}
      description="Levels and rules go, in every environment. A logger that a service still has comes back, unmanaged, when it is next reported."
      confirmLabel="Delete"
      write={{ verb: "deleteLoggers", input: { loggers: [...loggers] } }}
      onConfirm={() => remove.run({ loggers: [...loggers] }).then(onDone)}
    >
      {edits.length > 0 && <MovesPreview edits={edits} />}
    </WriteDialog>
  );
}
