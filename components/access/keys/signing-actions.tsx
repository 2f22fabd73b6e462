"use client";

import { useState, type ReactNode } from "react";
import { useWrite } from "@/components/changes/use-write";
import { useActions } from "@/components/data/data-provider";
import { Banner } from "@/components/ui/banner";
import { Button } from "@/components/ui/button";
import { ConfirmDialog } from "@/components/ui/confirm-dialog";
import { Field } from "@/components/ui/field";
import { Select } from "@/components/ui/select";
import type { IssuedSigningSecret } from "@/lib/features/access";
import { DEFAULT_GRACE_SECONDS } from "@/lib/features/access/model";
import { GRACE_PERIODS } from "./key-dialogs";

interface Target {
  /** The environment's key. */
  id: string;
  version: number;
}

type RotateProps = Target & { onIssued: (issued: IssuedSigningSecret) => void };

export function RotateSecret({ id, version, onIssued }: RotateProps): ReactNode {
  const rotate = useWrite(useActions().rotateSigningSecretAction);
  const [grace, setGrace] = useState(String(DEFAULT_GRACE_SECONDS));
  return (
    <ConfirmDialog
      trigger={<Button size="sm">Rotate</Button>}
      onOpenChange={(open) => open && setGrace(String(DEFAULT_GRACE_SECONDS))}
      title={`Rotate the signing secret of ${id}`}
      description="Contexts signed with the old secret keep working for the grace period, so that nothing has to stop."
      confirmLabel="Rotate"
      tone={grace === "0" ? "danger" : "primary"}
      onConfirm={async () => onIssued((await rotate.run({ id, version, graceSeconds: Number(grace) })).value)}
    >
      <Field label="Grace period" hint="Allow for a deploy, and for the life of a signed context.">
        <Select options={GRACE_PERIODS} value={grace} onValueChange={setGrace} />
      </Field>
      {grace === "0" && (
        <Banner tone="warning">
          Pages with a signed context get no flags from Dimmer until your backend has the new secret.
        </Banner>
      )}
    </ConfirmDialog>
  );
}

export function EndGrace(target: Target): ReactNode {
  const end = useWrite(useActions().endSigningGraceAction, {
    success: "The old signing secret no longer works",
  });
  return (
    <ConfirmDialog
      trigger={<Button size="sm">End grace now</Button>}
      title="End the grace period?"
      description="Contexts signed with the old secret are refused at once."
      confirmLabel="End grace"
      tone="danger"
      onConfirm={() => end.run(target)}
    />
  );
}

export function DeleteSecret(target: Target): ReactNode {
  const remove = useWrite(useActions().deleteSigningSecretAction, { success: "Deleted the signing secret" });
  return (
    <ConfirmDialog
      trigger={
        <Button size="sm" variant="danger-outline" aria-label="Delete the signing secret">
          Delete
        </Button>
      }
      title={`Delete the signing secret of ${target.id}?`}
      description="Every signed context is refused at once. This cannot be undone: to replace the secret without an outage, rotate it."
      confirmLabel="Delete"
      tone="danger"
      onConfirm={() => remove.run(target)}
    />
  );
}
