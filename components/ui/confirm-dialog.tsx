"use client";

import { useState, type FormEvent, type ReactNode } from "react";
import { Dialog, DialogForm, type DialogProps } from "./dialog";

export interface ConfirmDialogProps extends Omit<DialogProps, "footer"> {
  confirmLabel: string;
  tone?: "primary" | "danger";
  confirmDisabled?: boolean;
  /** The dialog closes when this resolves. It stays open on `false`, and on a rejection, whose message it shows. */
  onConfirm: () => unknown;
}

export function ConfirmDialog({
  open,
  onOpenChange,
  confirmLabel,
  tone = "primary",
  confirmDisabled,
  onConfirm,
  children,
  ...props
}: ConfirmDialogProps): ReactNode {
  const [ownOpen, setOwnOpen] = useState(false);
  const [pending, setPending] = useState(false);
  const [error, setError] = useState<string>();
  // Its owner can close it too, and the next opening is another attempt.
  if (open === false && error) setError(undefined);

  function setOpen(next: boolean): void {
    setError(undefined);
    setOwnOpen(next);
    onOpenChange?.(next);
  }
  async function confirm(event: FormEvent): Promise<void> {
    event.preventDefault();
    setPending(true);
    setError(undefined);
    try {
      if ((await onConfirm()) !== false) setOpen(false);
    } catch (cause) {
      setError((cause as Partial<Error> | undefined)?.message || "That did not work. Try again.");
    } finally {
      setPending(false);
    }
  }

  return (
    <Dialog size="sm" open={open ?? ownOpen} onOpenChange={(next) => pending || setOpen(next)} {...props}>
      <DialogForm
        onSubmit={confirm}
        submitLabel={confirmLabel}
        pending={pending}
        error={error}
        tone={tone}
        disabled={confirmDisabled}
      >
        {children}
      </DialogForm>
    </Dialog>
  );
}
