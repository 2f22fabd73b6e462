"use client";

import { zodResolver } from "@hookform/resolvers/zod";
import type { ReactNode } from "react";
import { useForm } from "react-hook-form";
import { useWrite } from "@/components/changes/use-write";
import { useActions } from "@/components/data/data-provider";
import { showOnForm } from "@/components/data/failure";
import { Button } from "@/components/ui/button";
import { Dialog, DialogCancel, DialogFooter } from "@/components/ui/dialog";
import { Field } from "@/components/ui/field";
import { FormError } from "@/components/ui/form-error";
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
      <form onSubmit={submit} className="flex flex-col gap-4">
        <Field label="Name" error={formState.errors.key} hint="Kept in lower case; / and : become dots.">
          <Input mono placeholder="app.payments" {...register("key")} />
        </Field>
        <FormError error={formState.errors.root} />
        <DialogFooter>
          <DialogCancel />
          <Button type="submit" variant="primary" loading={formState.isSubmitting}>
            Create logger
          </Button>
        </DialogFooter>
      </form>
    </Dialog>
  );
}
