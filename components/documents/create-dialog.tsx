"use client";

import { zodResolver } from "@hookform/resolvers/zod";
import { Plus } from "lucide-react";
import { useState, type ReactElement, type ReactNode } from "react";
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
import { Button } from "../ui/button";
import { Dialog, type DialogProps } from "../ui/dialog";
import { Field } from "../ui/field";
import { Input } from "../ui/input";
import { useUrlState } from "../ui/use-url-state";

interface Named {
  name: string;
  key: string;
}

/** For creating a document from the editor that needs it, which stays open. */
export interface InPlace {
  trigger: ReactElement;
  onCreated: (key: string) => void;
}

interface CreateDialogProps<Extra> {
  kind: NamedKind;
  action: Action<Named & Extra, unknown>;
  /** The first values of the fields in `children`, which reach the form through `useFormContext`. */
  defaults: Extra;
  size?: DialogProps["size"];
  inPlace?: InPlace;
  children?: ReactNode;
}

function CreateForm<Extra>({
  kind,
  action,
  defaults,
  children,
  inPlace,
  onClose,
}: CreateDialogProps<Extra> & { onClose: () => void }): ReactNode {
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

/** A button and the dialog that it opens. `?new=1` opens it too, which is how the palette gets here. */
export function CreateDialog<Extra>(props: CreateDialogProps<Extra>): ReactNode {
  const inAddress = useUrlState("new");
  const inState = useState("");
  const [wanted, setWanted] = props.inPlace ? inState : inAddress;
  const trigger = props.inPlace?.trigger ?? (
    <Button variant="primary">
      <Plus />
      New {props.kind}
    </Button>
  );
  return (
    <Dialog
      size={props.size ?? "sm"}
      title={`New ${props.kind}`}
      trigger={trigger}
      open={wanted !== ""}
      onOpenChange={(open) => setWanted(open ? "1" : "")}
    >
      <CreateForm {...props} onClose={() => setWanted("")} />
    </Dialog>
  );
}
