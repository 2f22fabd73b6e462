"use client";

import type { FormEventHandler, ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { FormError } from "@/components/ui/field";
import { UsableBeforeScript } from "@/components/ui/readiness";

interface EntryFormProps {
  onSubmit: FormEventHandler;
  submitLabel: string;
  pending: boolean;
  error: { message?: string } | undefined;
  children: ReactNode;
}

/** A form with a password in it. Until its script has loaded it cannot be sent, which would lose what was typed. */
export function EntryForm({ onSubmit, submitLabel, pending, error, children }: EntryFormProps): ReactNode {
  return (
    <form method="post" noValidate onSubmit={onSubmit} className="flex flex-col gap-4">
      <UsableBeforeScript>{children}</UsableBeforeScript>
      <FormError error={error} />
      <Button type="submit" variant="primary" size="lg" loading={pending}>
        {submitLabel}
      </Button>
    </form>
  );
}
