"use client";

import { useMemo, type ReactNode } from "react";
import type { Edit } from "@/lib/core/config/configuration";
import { useActions } from "../data/data-provider";
import { useWrite } from "../data/use-write";
import { ConfirmDialog } from "../ui/confirm-dialog";
import { nameOrCount, type LoggersDialogProps } from "./move-loggers-dialog";
import { MovesPreview } from "./moves-preview";
import { useWorkspace } from "./workspace";

export function DeleteLoggersDialog({ loggers, onClose, onDone }: LoggersDialogProps): ReactNode {
  const { model } = useWorkspace();
  const { configuration } = model;
  const remove = useWrite(useActions().loggers.remove, { success: `Deleted ${nameOrCount(model, loggers)}` });
  const edits = useMemo(
    () =>
      loggers.flatMap((key): Edit[] => {
        const before = configuration.logger.get(key);
        return before ? [{ kind: "logger", key, before, after: null }] : [];
      }),
    [configuration, loggers],
  );
  return (
    <ConfirmDialog
      open
      onOpenChange={onClose}
      size="md"
      tone="danger"
      title={`Delete ${nameOrCount(model, loggers)}?`}
      description="Levels and rules go, in every environment. A logger that a service still has comes back, unmanaged, when it is next reported."
      confirmLabel="Delete"
      onConfirm={() => remove.run({ loggers: [...loggers] }).then(onDone)}
    >
      {edits.length > 0 && <MovesPreview edits={edits} />}
    </ConfirmDialog>
  );
}
