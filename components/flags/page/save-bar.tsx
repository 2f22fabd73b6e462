"use client";

import type { ReactNode } from "react";
import { useWrite } from "@/components/changes/use-write";
import { SaveBar } from "@/components/drafts/save-bar";
import { EnvironmentBadge } from "@/components/ui/environment-badge";
import { useEnvironment } from "@/components/ui/use-environment";
import type { Flag } from "@/lib/features/flags/model";
import type { Edit } from "@/lib/kernel/model/configuration";
import { useActions } from "../../data/data-provider";
import type { FlagEditing } from "./use-flag-draft";

function editOf(before: Flag, after: Flag): Edit {
  return { kind: "flag", key: before.key, before, after };
}

export function FlagSaveBar({ editing, reload }: { editing: FlagEditing; reload: () => unknown }): ReactNode {
  const { stored, draft } = editing;
  const current = useEnvironment().key;
  const save = useWrite(useActions().saveFlagDraftAction, { success: `Saved ${stored.key}` });
  const environments = draft.flatMap((part) => ("environment" in part ? [part.environment] : []));
  return (
    <SaveBar
      draft={editing}
      what="this flag"
      editOf={editOf}
      save={(_flag, comment) => save.run({ id: stored.key, draft }, { comment })}
      writeOf={() => ({ verb: "saveFlagDraft", input: { id: stored.key, draft } })}
      reload={reload}
      environment={environments.includes(current) ? current : (environments[0] ?? current)}
    >
      {environments.map((key) => (
        <EnvironmentBadge key={key} environment={key} />
      ))}
    </SaveBar>
  );
}
