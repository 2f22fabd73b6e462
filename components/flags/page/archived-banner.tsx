"use client";

import { Archive } from "lucide-react";
import type { ReactNode } from "react";
import { useWrite } from "@/components/changes/use-write";
import { useViewer } from "@/components/data/use-viewer";
import type { Flag } from "@/lib/features/flags/model";
import { SaveDialog } from "../../changes/save-dialog";
import { useActions } from "../../data/data-provider";
import { Banner } from "../../ui/banner";
import { Button } from "../../ui/button";

export function ArchivedBanner({ flag }: { flag: Flag }): ReactNode {
  const restore = useWrite(useActions().restoreFlagAction, { success: `Restored ${flag.key}` });
  const dialog = useViewer().canEdit && (
    <SaveDialog
      trigger={<Button>Restore</Button>}
      title={`Restore ${flag.key}?`}
      description="It is served again, as it was set up in each environment."
      confirmLabel="Restore"
      edits={[{ kind: "flag", key: flag.key, before: flag, after: { ...flag, archived: false } }]}
      onConfirm={(comment) => restore.run({ id: flag.key }, { comment })}
    />
  );
  return (
    <Banner tone="warning" icon={<Archive />} title="This flag is archived" action={dialog}>
      Services do not get it. Restore it to edit it.
    </Banner>
  );
}
