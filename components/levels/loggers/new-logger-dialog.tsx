"use client";

import { zodResolver } from "@hookform/resolvers/zod";
import type { ReactNode } from "react";
import { useForm } from "react-hook-form";
import { useWrite } from "@/components/changes/use-write";
import { useActions } from "@/components/data/data-provider";
import { showOnForm } from "@/components/data/failure";
import { Dialog, DialogForm } from "@/components/ui/dialog";
import { Field } from "@/components/ui/field";
import { Input } from "@/components/ui/input";
import { setUrlParams } from "@/components/ui/use-url-state";
import { loggerSchema } from "@/lib/features/levels/model";

const formSchema = loggerSchema.pick({ key: true });

/** Creates a logger with nothing set, and opens it. */
export function NewLoggerDialog({ onClose }: { onClose: () => void }): ReactNode {
  const create = useWrite(useActions().createLoggerAction, { success: ({ key }) => `Created ${key}` });
  const { register, handleSubmit, setError, formState } = useForm({
    resolver: zodResolver(formSchema),
    defaultValues: { key: "" },
  });
  const submit = handleSubmit(async (values) => {
    try {
      const { value } = await create.run(values);
      onClose();
      setUrlParams({ open: value.key });
    } catch (error) {
      showOnForm(error, setError, ["key"]);
    }
  });
  return (
    <Dialog
      open
      onOpenChange={onClose}
      size="sm"
      title="New logger"
      description="Its level applies as soon as a service has a logger of this name, or under it."
    >
      <DialogForm
        onSubmit={submit}
        submitLabel="Create logger"
        pending={formState.isSubmitting}
        error={formState.errors.root}
      >
        <Field label="Name" error={formState.errors.key} hint="Kept in lower case; / and : become dots.">
          <Input mono placeholder="app.payments" {...register("key")} />
        </Field>
      </DialogForm>
    </Dialog>
  );
}
