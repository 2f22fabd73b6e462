"use client";

import { Dialog as Primitive } from "radix-ui";
import type { FormEventHandler, ReactNode } from "react";
import { Button } from "./button";
import { cn } from "./cn";
import { FormError, type FieldProps } from "./field";
import { DialogFooter, Modal, type ModalProps } from "./modal";

const WIDTHS = { sm: "sm:max-w-md", md: "sm:max-w-xl", lg: "sm:max-w-3xl" };

export interface DialogProps extends ModalProps {
  size?: keyof typeof WIDTHS;
}

/** Its children exist only while it is open. On a phone it stands at the bottom, within a thumb's reach. */
export function Dialog({ size = "md", className, ...props }: DialogProps): ReactNode {
  return (
    <Modal
      className={cn(
        "inset-x-0 bottom-0 mx-auto max-h-[min(92dvh,100dvh-var(--toast-band))] animate-enter rounded-t-xl border sm:inset-x-4 sm:top-[max(9dvh,var(--toast-band))] sm:bottom-auto sm:max-h-[84dvh] sm:rounded-xl",
        WIDTHS[size],
        className,
      )}
      {...props}
    />
  );
}

/** A button that closes the dialog or sheet around it. */
export function DialogCancel({ children = "Cancel" }: { children?: ReactNode }): ReactNode {
  return (
    <Primitive.Close asChild>
      <Button>{children}</Button>
    </Primitive.Close>
  );
}

interface DialogFormProps {
  onSubmit: FormEventHandler<HTMLFormElement>;
  submitLabel: string;
  pending: boolean;
  /** A failure that belongs to no field. */
  error: FieldProps["error"];
  tone?: "primary" | "danger";
  disabled?: boolean;
  children: ReactNode;
}

/** A form that fills a dialog: its fields, why it failed, and buttons to cancel and to submit. */
export function DialogForm(props: DialogFormProps): ReactNode {
  const { onSubmit, submitLabel, pending, error, tone = "primary", disabled, children } = props;
  return (
    <form noValidate onSubmit={onSubmit} className="flex flex-col gap-4">
      {children}
      <FormError error={error} />
      <DialogFooter>
        <DialogCancel />
        <Button type="submit" variant={tone} loading={pending} disabled={disabled}>
          {submitLabel}
        </Button>
      </DialogFooter>
    </form>
  );
}
