"use client";

import { useState, type ReactNode } from "react";
import { useWrite } from "@/components/changes/use-write";
import { useEnvironment } from "@/components/ui/use-environment";
import { LIMITS } from "@/lib/base/limits";
import { useActions } from "../data/data-provider";
import { useDashboardQuery } from "../data/use-dashboard-query";
import { ConfirmDialog } from "../ui/confirm-dialog";
import { Field } from "../ui/field";
import { Input } from "../ui/input";
import { KillEffect, type KilledFlag } from "./kill-effect";

interface KillDialogProps {
  flagKey: string;
  /** The stored flag, if the page has it. Otherwise it is read, and the kill does not wait for that. */
  stored?: KilledFlag;
  onClose: () => void;
}

/** Asks once, and kills the flag in the chosen environment. Mount it to open it. */
export function KillDialog({ flagKey, stored, onClose }: KillDialogProps): ReactNode {
  const environment = useEnvironment();
  const read = useDashboardQuery("flags.get", { id: flagKey }, { enabled: !stored });
  const flag = stored ?? read.data;
  const [reason, setReason] = useState("");
  const kill = useWrite(useActions().killFlagAction, { success: `Killed ${flagKey} in ${environment.name}` });
  return (
    <ConfirmDialog
      open
      onOpenChange={onClose}
      title={`Kill ${flagKey} in ${environment.name}?`}
      description={<KillEffect flag={flag} />}
      confirmLabel="Kill flag"
      tone="danger"
      onConfirm={() => kill.run({ id: flagKey, environment: environment.key }, { comment: reason })}
    >
      <Field label="Reason" optional>
        <Input
          autoComplete="off"
          maxLength={LIMITS.commentLength}
          value={reason}
          onChange={(event) => setReason(event.target.value)}
        />
      </Field>
    </ConfirmDialog>
  );
}
