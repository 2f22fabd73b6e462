"use client";

import { useMemo, type ReactNode } from "react";
import { SaveDialog } from "@/components/changes/save-dialog";
import { useWrite } from "@/components/changes/use-write";
import { useActions } from "@/components/data/data-provider";
import { useDashboardQuery } from "@/components/data/use-dashboard-query";
import { Dialog, DialogCancel } from "@/components/ui/dialog";
import { FormError } from "@/components/ui/field";
import { flagEnvironment } from "@/lib/features/flags/model";
import type { Edit } from "@/lib/kernel/model/configuration";
import type { Environment } from "@/lib/kernel/model/environment";

export interface Toggle {
  flagKey: string;
  environment: Environment;
  enabled: boolean;
}

/** Shows what turning a flag on or off would do, and does it. Mount it to open it. */
export function ToggleDialog({ onClose, ...wanted }: Toggle & { onClose: () => void }): ReactNode {
  const { flagKey: id, enabled } = wanted;
  const { key: environment, name } = wanted.environment;
  const { data: flag, error } = useDashboardQuery("flags.get", { id });
  const state = enabled ? "on" : "off";
  const title = `Turn ${id} ${state} in ${name}?`;
  const toggle = useWrite(useActions().toggleFlagAction, { success: `Turned ${id} ${state} in ${name}` });
  const edits = useMemo((): Edit[] | undefined => {
    if (!flag) return undefined;
    const setting = { ...flagEnvironment(flag, environment), enabled };
    const after = { ...flag, environments: { ...flag.environments, [environment]: setting } };
    return [{ kind: "flag", key: id, before: flag, after }];
  }, [flag, id, environment, enabled]);

  if (!edits)
    return (
      error && (
        <Dialog open onOpenChange={onClose} size="sm" title={title} footer={<DialogCancel />}>
          <FormError error={error} />
        </Dialog>
      )
    );
  const input = { id, environment, enabled };
  return (
    <SaveDialog
      open
      onOpenChange={onClose}
      title={title}
      confirmLabel={`Turn ${state}`}
      edits={edits}
      environment={environment}
      write={{ verb: "toggleFlag", input }}
      onConfirm={(comment) => toggle.run(input, { comment })}
    />
  );
}
