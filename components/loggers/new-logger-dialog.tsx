"use client";

import { zodResolver } from "@hookform/resolvers/zod";
import type { ReactNode } from "react";
import { useForm } from "react-hook-form";
import { loggerSchema } from "@/lib/core/schema/logging";
import { useActions } from "../data/data-provider";
import { showOnForm } from "../data/failure";
import { useWrite } from "../data/use-write";
import { Button } from "../ui/button";
import { Dialog, DialogCancel, DialogFooter } from "../ui/dialog";
import { Field } from "../ui/field";
import { FormError } from "../ui/form-error";
import { Input } from "../ui/input";
import { setUrlParams } from "../ui/use-url-state";

const formSchema = loggerSchema.pick({ key: true });

/** Creates a logger with nothing set, and opens it. */
export function NewLoggerDialog({ onClose }: { onClose: () => void }): ReactNode {
  const create = useWrite(useActions().loggers.create, { success: ({ key }) => `Created ${key}` });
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
