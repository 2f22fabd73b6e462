"use client";

import { zodResolver } from "@hookform/resolvers/zod";
import type { ReactElement, ReactNode } from "react";
import { FormProvider, useForm } from "react-hook-form";
import type { z } from "zod";
import { useWrite } from "@/components/changes/use-write";
import type { Action } from "@/components/data/action";
import { documentHref } from "@/components/links/hrefs";
import { DialogForm } from "@/components/ui/dialog";
import { useNavigate } from "@/components/ui/link";
import { suggestKey } from "@/lib/base/text/suggest-key";
import { KINDS } from "@/lib/features/kinds";
import type { NamedKind } from "@/lib/kernel/model/configuration";
import { showOnForm } from "../data/failure";
import { Field } from "../ui/field";
import { Input } from "../ui/input";

interface Named {
  name: string;
  key: string;
}

/** For creating a document from the editor that needs it, which stays open. */
export interface InPlace {
  trigger: ReactElement;
  onCreated: (key: string) => void;
}

export interface CreateFormProps<Extra> {
  kind: NamedKind;
  action: Action<Named & Extra, unknown>;
  /** The first values of the fields in `children`, which reach the form through `useFormContext`. */
  defaults: Extra;
  inPlace?: InPlace;
  children?: ReactNode;
}

export function CreateForm<Extra>({
  kind,
  action,
  defaults,
  children,
  inPlace,
  onClose,
}: CreateFormProps<Extra> & { onClose: () => void }): ReactNode {
  const navigate = useNavigate();
  const create = useWrite(action, { success: (_, { key }) => `Created ${key}` });
  const defaultValues = { name: "", key: "", ...defaults };
  const schema = KINDS[kind].schema as unknown as z.ZodType<Named, Named>;
  const form = useForm<Named>({ defaultValues, resolver: zodResolver(schema, undefined, { raw: true }) });
  const { errors, dirtyFields, isSubmitting, isSubmitted, isSubmitSuccessful } = form.formState;

  async function submit(values: Named): Promise<void> {
    try {
      const { receipt } = await create.run(values as Named & Extra);
      if (receipt.applied && !inPlace) return navigate(documentHref(kind, values.key), { replace: true });
      if (receipt.applied) inPlace?.onCreated(values.key);
      onClose();
    } catch (error) {
      showOnForm(error, form.setError, Object.keys(defaultValues) as (keyof Named)[]);
    }
  }
  function suggest(): void {
    if (!dirtyFields.key)
      form.setValue("key", suggestKey(form.getValues("name")), { shouldValidate: isSubmitted });
  }

  return (
    <DialogForm
      onSubmit={form.handleSubmit(submit)}
      submitLabel={`Create ${kind}`}
      pending={isSubmitting || isSubmitSuccessful}
      error={errors.root}
    >
      <Field label="Name" error={errors.name}>
        <Input autoComplete="off" {...form.register("name", { onChange: suggest })} />
      </Field>
      <Field label="Key" hint="It cannot be changed later." error={errors.key}>
        <Input mono {...form.register("key")} />
      </Field>
      <FormProvider {...form}>{children}</FormProvider>
    </DialogForm>
  );
}
