"use client";

import { useState, type FormEvent, type ReactNode } from "react";
import { Field } from "@/components/ui/field";
import { Input } from "@/components/ui/input";
import { enterWithPassword } from "./enter";
import { EntryForm } from "./entry-form";

interface SignInFormProps {
  destination: string;
  /** The address and the error of an attempt that was sent before the script had loaded. */
  email?: string;
  refusal?: { message: string };
}

/** Only the server can judge these two fields, so this form needs no schema, and no library for one. */
export function SignInForm({ destination, email, refusal }: SignInFormProps): ReactNode {
  const [attempt, setAttempt] = useState({ pending: false, error: refusal });

  function submit(event: FormEvent<HTMLFormElement>): void {
    event.preventDefault();
    const form = event.currentTarget;
    if (!form.reportValidity()) return;
    const fields = new FormData(form);
    const credentials = { email: String(fields.get("email")), password: String(fields.get("password")) };
    setAttempt({ pending: true, error: undefined });
    // The redirect to this page kept the fragment, which the server never saw.
    enterWithPassword(credentials, destination + location.hash).catch((error: Error) =>
      setAttempt({ pending: false, error }),
    );
  }

  return (
    <EntryForm action="/api/dashboard/forms/sign-in" onSubmit={submit} submitLabel="Sign in" {...attempt}>
      <input type="hidden" name="callbackUrl" value={destination} />
      <Field label="Email">
        <Input name="email" type="email" required autoComplete="username" autoFocus defaultValue={email} />
      </Field>
      <Field label="Password">
        <Input name="password" type="password" required autoComplete="current-password" />
      </Field>
    </EntryForm>
  );
}
