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

export function SignInForm({ destination }: { destination: string }): ReactNode {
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
    <EntryForm onSubmit={submit} submitLabel="Sign in" pending={isSubmitting} error={errors.root}>
      <Field label="Email" error={errors.email}>
        <Input type="email" autoComplete="username" autoFocus {...register("email")} />
      </Field>
      <Field label="Password" error={errors.password}>
        <Input type="password" autoComplete="current-password" {...register("password")} />
      </Field>
    </EntryForm>
  );
}
