"use client";

import type { FormEventHandler, ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { FormError } from "@/components/ui/field";
import { UsableBeforeScript } from "@/components/ui/readiness";
import { useHydrated } from "@/components/ui/use-hydrated";

interface EntryFormProps {
  onSubmit: FormEventHandler;
  /** Where the browser sends it until its script has loaded. Without one it cannot be sent that early. */
  action?: string;
  submitLabel: string;
  pending: boolean;
  error: { message?: string } | undefined;
  children: ReactNode;
}

/** A form with a password in it. */
export function EntryForm({
  onSubmit,
  action,
  submitLabel,
  pending,
  error,
  children,
}: EntryFormProps): ReactNode {
  const submit = (
    <Button type="submit" variant="primary" size="lg" loading={pending}>
      {submitLabel}
    </Button>
  );
  return (
    <form
      method="post"
      action={action}
      noValidate={useHydrated()}
      onSubmit={onSubmit}
      className="flex flex-col gap-4"
    >
      <UsableBeforeScript>{children}</UsableBeforeScript>
      <FormError error={error} />
      {action ? <UsableBeforeScript>{submit}</UsableBeforeScript> : submit}
    </form>
  );
}
