import { useMemo } from "react";
import type { Merging } from "@/components/drafts/merging";
import { useDraft, type Draft } from "@/components/drafts/use-draft";
import { useEnvironments } from "@/components/ui/use-environment";
import { setUrlParams } from "@/components/ui/use-url-state";
import {
  applyDraft,
  findConflicts,
  readPart,
  rebaseDraft,
  redraft,
  samePart,
  type Flag,
  type FlagDraft,
} from "@/lib/features/flags/model";
import { tabOf } from "./tabs";

function mergingByPart(environments: readonly { key: string }[]): Merging<Flag, FlagDraft[number]> {
  return {
    apply: applyDraft,
    redraft,
    isDone: (stored, edit) =>
      // The edits to a deleted environment could be neither saved nor taken back.
      ("environment" in edit && !environments.some(({ key }) => key === edit.environment)) ||
      samePart(edit, readPart(stored, edit), edit.after),
    findConflicts,
    rebase: rebaseDraft,
  };
}

export interface FlagEditing extends Draft<Flag> {
  /** The stored flag with the draft laid over it. */
  flag: Flag;
  draft: FlagDraft;
}

/** One draft for all of a flag's environments, each of which is a part that conflicts by itself. */
export function useFlagDraft(stored: Flag): FlagEditing {
  const environments = useEnvironments();
  const editing = useDraft({
    subject: `flag/${stored.key}`,
    stored,
    merging: useMemo(() => mergingByPart(environments), [environments]),
    loadCheck: async () => (await import("../validate")).findFlagIssues,
    reveal: ({ path }) =>
      setUrlParams({ tab: tabOf(path), ...(path[0] === "environments" && { env: String(path[1]) }) }),
  });
  return { ...editing, flag: editing.value, draft: editing.edits };
}

/** The props of a tab that shows the flag being edited. */
export interface TabProps {
  editing: FlagEditing;
  disabled: boolean;
}
