"use client";

import { useState, type ReactNode } from "react";
import { useWrite } from "@/components/changes/use-write";
import { useEnvironment } from "@/components/ui/use-environment";
import { LIMITS } from "@/lib/base/limits";
import { useActions } from "../data/data-provider";
import { ConfirmDialog } from "../ui/confirm-dialog";
import { Field } from "../ui/field";
import { Input } from "../ui/input";

/** Asks once, and kills the flag in the chosen environment. Mount it to open it. */
export function KillDialog({ flagKey, onClose }: { flagKey: string; onClose: () => void }): ReactNode {
  const environment = useEnvironment();
  const [reason, setReason] = useState("");
  const kill = useWrite(useActions().killFlagAction, { success: `Killed ${flagKey} in ${environment.name}` });
  return (
    <ConfirmDialog
      open
      onOpenChange={onClose}
      title={`Kill ${flagKey} in ${environment.name}?`}
      description="Everyone gets the safe value at once, whatever the rules say, until someone releases the kill switch."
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
