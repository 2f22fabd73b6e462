"use client";

import type { FormEventHandler, ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { FormError } from "@/components/ui/field";
import { useHydrated } from "@/components/ui/use-hydrated";

interface EntryFormProps {
  onSubmit: FormEventHandler;
  submitLabel: string;
  pending: boolean;
  error: { message?: string } | undefined;
  children: ReactNode;
}

/** A form with a password in it. Until its script has loaded it cannot be sent, which would lose what was typed. */
export function EntryForm({ onSubmit, submitLabel, pending, error, children }: EntryFormProps): ReactNode {
  const hydrated = useHydrated();
  return (
    <form method="post" noValidate onSubmit={onSubmit} className="flex flex-col gap-4">
      {children}
      <FormError error={error} />
      <Button type="submit" variant="primary" size="lg" loading={pending} disabled={!hydrated}>
        {submitLabel}
      </Button>
    </form>
  );
}
