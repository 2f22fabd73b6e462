"use client";

import type { ReactNode } from "react";
import { useApproval } from "@/components/changes/use-approval";
import { useWrite } from "@/components/changes/use-write";
import { ApprovalHint } from "@/components/changes/write-dialog";
import { useSchemaForm } from "@/components/forms/use-schema-form";
import { flagHref } from "@/components/links/hrefs";
import { DialogForm } from "@/components/ui/dialog";
import { useNavigate } from "@/components/ui/link";
import { useSettled } from "@/components/ui/use-settled";
import { suggestKey } from "@/lib/base/text/suggest-key";
import type { Flag } from "@/lib/features/flags/model";
import { useActions } from "../../data/data-provider";
import { Dialog } from "../../ui/dialog";
import { NameFields } from "./name-fields";

/** Mount it to open it. */
export function DuplicateDialog({ flag, onClose }: { flag: Flag; onClose: () => void }): ReactNode {
  const navigate = useNavigate();
  const duplicate = useWrite(useActions().duplicateFlagAction, { success: ({ key }) => `Created ${key}` });
  const name = `${flag.name} copy`;
  const { value, change, issues, error, pending, submit } = useSchemaForm({
    initial: { name, key: suggestKey(name) },
    async loadCheck() {
      const { findFlagIssues } = await import("../validate");
      return (names) => findFlagIssues({ ...flag, ...names });
    },
  });
  const approval = useApproval({ verb: "duplicateFlag", input: { id: flag.key, ...useSettled(value) } });
  const send = submit(async (names) => {
    const { receipt } = await duplicate.run({ id: flag.key, ...names });
    onClose();
    if (!receipt.changeRequestId) navigate(flagHref(names.key));
  });
  return (
    <Dialog
      open
      onOpenChange={onClose}
      size="sm"
      title={`Duplicate ${flag.key}`}
      description="The copy has the saved variants and rules, and is off in every environment."
    >
      <DialogForm onSubmit={send} submitLabel={approval.label("Duplicate")} pending={pending} error={error}>
        <NameFields value={value} onChange={change} issues={issues} />
        <ApprovalHint approval={approval} />
      </DialogForm>
    </Dialog>
  );
}
