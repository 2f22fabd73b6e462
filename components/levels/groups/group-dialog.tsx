"use client";

import { zodResolver } from "@hookform/resolvers/zod";
import { useMemo, type ReactNode } from "react";
import { useForm, useWatch } from "react-hook-form";
import { MovesPreview } from "@/components/changes/impact/moves-preview";
import { useApproval } from "@/components/changes/use-approval";
import { useWrite } from "@/components/changes/use-write";
import { ApprovalHint } from "@/components/changes/write-dialog";
import { useActions } from "@/components/data/data-provider";
import { showOnForm } from "@/components/data/failure";
import { Dialog, DialogForm } from "@/components/ui/dialog";
import { Field } from "@/components/ui/field";
import { Input } from "@/components/ui/input";
import { Select } from "@/components/ui/select";
import { suggestKey } from "@/lib/base/text/suggest-key";
import { logGroupSchema, type LogGroup } from "@/lib/features/levels/model";
import type { Edit } from "@/lib/kernel/model/configuration";
import { useWorkspace } from "../workspace/workspace";
import { groupOptions } from "./hierarchy";

const formSchema = logGroupSchema.pick({ key: true, name: true, parent: true });

export interface GroupDialogProps {
  /** The group to rename or move, as it was when the dialog opened. Without one it creates a group. */
  group?: LogGroup;
  /** A new group's parent. */
  parent?: string;
  onClose: () => void;
  onCreated?: (key: string) => void;
}

export function GroupDialog({ group, onClose, onCreated, ...initial }: GroupDialogProps): ReactNode {
  const groups = useWorkspace().model.configuration.group;
  const actions = useActions();
  const create = useWrite(actions.createGroupAction, { success: ({ key }) => `Created the group ${key}` });
  const update = useWrite(actions.updateGroupAction, { success: ({ key }) => `Saved the group ${key}` });
  const { control, register, handleSubmit, setError, setValue, formState } = useForm({
    resolver: zodResolver(formSchema),
    defaultValues: {
      key: group?.key ?? "",
      name: group?.name ?? "",
      parent: group?.parent ?? initial.parent ?? null,
    },
  });
  const { errors, dirtyFields, isSubmitting, isSubmitted } = formState;
  const parent = useWatch({ control, name: "parent" }) ?? null;
  const edits = useMemo(
    (): Edit[] =>
      group && parent !== group.parent
        ? [{ kind: "group", key: group.key, before: group, after: { ...group, parent } }]
        : [],
    [group, parent],
  );
  const approval = useApproval(
    group && edits.length > 0
      ? { verb: "updateGroup", input: { id: group.key, name: group.name, parent } }
      : null,
  );

  const submit = handleSubmit(async ({ key, ...place }) => {
    try {
      if (group) await update.run({ id: key, ...place, seen: { name: group.name, parent: group.parent } });
      else if ((await create.run({ key, ...place })).receipt.applied) onCreated?.(key);
      onClose();
    } catch (error) {
      showOnForm(error, setError, ["key", "name", "parent"]);
    }
  });
  function suggest(name: string): void {
    if (!group && !dirtyFields.key) setValue("key", suggestKey(name), { shouldValidate: isSubmitted });
  }

  return (
    <Dialog
      open
      onOpenChange={onClose}
      size={group ? "md" : "sm"}
      title={group ? `Rename or move ${group.key}` : "New group"}
    >
      <DialogForm
        onSubmit={submit}
        submitLabel={approval.label(group ? "Save" : "Create group")}
        disabled={approval.asking}
        pending={isSubmitting}
        error={errors.root}
      >
        <Field label="Name" error={errors.name}>
          <Input
            placeholder="Databases"
            autoComplete="off"
            {...register("name", { onChange: (event) => suggest(event.target.value) })}
          />
        </Field>
        {!group && (
          <Field
            label="Key"
            error={errors.key}
            hint="What the API and the command line call it. It never changes."
          >
            <Input mono placeholder="databases" {...register("key")} />
          </Field>
        )}
        <Field
          label="Inside"
          error={errors.parent}
          hint="A group with no level of its own takes that of the group around it."
        >
          <Select
            placeholder="No other group"
            options={groupOptions(groups, group?.key)}
            value={parent ?? ""}
            onValueChange={(key) => setValue("parent", key || null)}
          />
        </Field>
        {edits.length > 0 && <MovesPreview edits={edits} />}
        <ApprovalHint approval={approval} />
      </DialogForm>
    </Dialog>
  );
}
