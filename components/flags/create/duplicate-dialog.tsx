"use client";

import type { ReactNode } from "react";
import type { Flag } from "@/lib/core/schema/flag";
import { suggestKey } from "@/lib/core/text/suggest-key";
import { useActions } from "../../data/data-provider";
import { useWrite } from "../../data/use-write";
import { useNavigate } from "../../shell/link";
import { Button } from "../../ui/button";
import { Dialog, DialogCancel, DialogFooter } from "../../ui/dialog";
import { FormError } from "../../ui/form-error";
import { flagHref } from "../addresses";
import { findFlagIssues } from "../validate";
import { NameFields } from "./name-fields";
import { useCheckedForm } from "./use-checked-form";

/** Mount it to open it. */
export function DuplicateDialog({ flag, onClose }: { flag: Flag; onClose: () => void }): ReactNode {
  const navigate = useNavigate();
  const duplicate = useWrite(useActions().flags.duplicate, { success: ({ key }) => `Created ${key}` });
  const name = `${flag.name} copy`;
  const { value, change, issues, error, submit } = useCheckedForm(
    { name, key: suggestKey(name) },
    (names) => findFlagIssues({ ...flag, ...names }),
    async (names) => {
      const { receipt } = await duplicate.run({ id: flag.key, ...names });
      onClose();
      if (!receipt.changeRequestId) navigate(flagHref(names.key));
    },
  );
  return (
    <Dialog
      open
      onOpenChange={onClose}
      size="sm"
      title={`Duplicate ${flag.key}`}
      description="The copy has the saved variants and rules, and is off in every environment."
    >
      <form noValidate onSubmit={submit} className="flex flex-col gap-4">
        <NameFields value={value} onChange={change} issues={issues} />
        <FormError error={error} />
        <DialogFooter>
          <DialogCancel />
          <Button type="submit" variant="primary" loading={duplicate.pending}>
            Duplicate
          </Button>
        </DialogFooter>
      </form>
    </Dialog>
  );
}
