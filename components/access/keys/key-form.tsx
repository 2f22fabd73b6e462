"use client";

import { zodResolver } from "@hookform/resolvers/zod";
import type { ReactNode } from "react";
import { Controller, useForm } from "react-hook-form";
import type { z } from "zod";
import { showOnForm } from "@/components/data/failure";
import { DialogForm } from "@/components/ui/dialog";
import { Field } from "@/components/ui/field";
import { Input } from "@/components/ui/input";
import { Select } from "@/components/ui/select";
import { newKeySchema } from "@/lib/features/access/model";
import { RoleField } from "../people/role-field";
import { ExpiryField } from "./expiry-field";

export type KeyValues = z.output<typeof newKeySchema>;

const ENVIRONMENT_KEY_TYPES = [
  { value: "SDK", label: "SDK key, for a service" },
  { value: "CLIENT", label: "Client key, for a browser" },
] as const;

const TYPE_HINTS = {
  API: undefined,
  SDK: "Reads this environment’s flags, rules and log levels. Keep it secret.",
  CLIENT: "Evaluates only the flags that are visible to clients, and never sees rules. It may be public.",
};

interface KeyFormProps {
  initial: KeyValues;
  /** An existing key keeps its type and role. */
  existing?: boolean;
  onSubmit: (values: KeyValues) => Promise<unknown>;
}

export function KeyForm({ initial, existing, onSubmit }: KeyFormProps): ReactNode {
  const { register, control, handleSubmit, setError, formState } = useForm({
    resolver: zodResolver(newKeySchema),
    defaultValues: initial,
  });
  const { errors, isSubmitting } = formState;
  const submit = handleSubmit((values) =>
    onSubmit(values).catch((error: unknown) => showOnForm(error, setError, ["name", "expiresAt"])),
  );
  const isApi = initial.type === "API";

  return (
    <DialogForm
      onSubmit={submit}
      submitLabel={existing ? "Save" : "Create key"}
      pending={isSubmitting}
      error={errors.root}
    >
      <Field label="Name" hint="What will use it." error={errors.name}>
        <Input
          autoComplete="off"
          placeholder={isApi ? "Deploy pipeline" : "Checkout service"}
          {...register("name")}
        />
      </Field>
      {!existing && isApi && (
        <Controller
          control={control}
          name="role"
          render={({ field }) => <RoleField value={field.value ?? "viewer"} onChange={field.onChange} />}
        />
      )}
      {!existing && !isApi && (
        <Controller
          control={control}
          name="type"
          render={({ field }) => (
            <Field label="Type" hint={TYPE_HINTS[field.value]}>
              <Select options={ENVIRONMENT_KEY_TYPES} value={field.value} onValueChange={field.onChange} />
            </Field>
          )}
        />
      )}
      <Controller
        control={control}
        name="expiresAt"
        render={({ field }) => (
          <ExpiryField value={field.value ?? null} onChange={field.onChange} error={errors.expiresAt} />
        )}
      />
    </DialogForm>
  );
}
