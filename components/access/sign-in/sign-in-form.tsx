"use client";

import { zodResolver } from "@hookform/resolvers/zod";
import type { ReactNode } from "react";
import { useForm } from "react-hook-form";
import { showOnForm } from "@/components/data/failure";
import { Field } from "@/components/ui/field";
import { Input } from "@/components/ui/input";
import { credentialsSchema } from "@/lib/features/access/model";
import { enterWithPassword } from "./enter";
import { EntryForm } from "./entry-form";

interface SignInFormProps {
  destination: string;
  /** The address and the error of an attempt that was sent before the script had loaded. */
  email?: string;
  refusal?: { message: string };
}

export function SignInForm({ destination, email, refusal }: SignInFormProps): ReactNode {
  // Without default values, the form takes over what a password manager filled in before hydration.
  const { register, handleSubmit, setError, formState } = useForm({
    resolver: zodResolver(credentialsSchema),
  });
  const { errors, isSubmitting } = formState;
  const submit = handleSubmit((credentials) =>
    // The redirect to this page kept the fragment, which the server never saw.
    enterWithPassword(credentials, destination + location.hash).catch((error: unknown) =>
      showOnForm(error, setError, []),
    ),
  );
  return (
    <EntryForm
      action="/api/dashboard/forms/sign-in"
      onSubmit={submit}
      submitLabel="Sign in"
      pending={isSubmitting}
      error={errors.root ?? (formState.submitCount === 0 ? refusal : undefined)}
    >
      <input type="hidden" name="callbackUrl" value={destination} />
      <Field label="Email" error={errors.email}>
        <Input type="email" autoComplete="username" autoFocus defaultValue={email} {...register("email")} />
      </Field>
      <Field label="Password" error={errors.password}>
        <Input type="password" autoComplete="current-password" {...register("password")} />
      </Field>
    </EntryForm>
  );
}
