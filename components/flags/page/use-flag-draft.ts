import { useMemo, useState } from "react";
import { toast } from "sonner";
import type { Issue } from "@/lib/base/errors";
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
import { findFlagIssues } from "../validate";

const NONE: never[] = [];

export interface FlagEditing {
  stored: Flag;
  /** The stored flag with the draft laid over it. */
  flag: Flag;
  draft: FlagDraft;
  /** The edits whose part someone else has saved meanwhile. */
  conflicts: FlagDraft;
  /** What the schema refuses now. */
  problems: readonly Issue[];
  /** What the fields show: nothing until a save has been tried. */
  issues: readonly Issue[];
  change: (wanted: Flag) => void;
  /** Forgets the draft, as after a save. */
  clear: () => void;
  /** Forgets the draft, and offers to bring it back. */
  discard: () => void;
  /** Keeps the draft, on top of the others' changes. */
  rebase: () => void;
  /** Shows the problems from now on, and these from the server until the next edit. */
  showIssues: (refused?: readonly Issue[]) => void;
}

export function useFlagDraft(stored: Flag): FlagEditing {
  const [edits, setEdits] = useState<FlagDraft>(NONE);
  const [refused, setRefused] = useState<readonly Issue[] | null>(null);
  // An edit that someone has saved in just the same way is done.
  const draft = useMemo(
    () => edits.filter((edit) => !samePart(edit, readPart(stored, edit), edit.after)),
    [edits, stored],
  );
  if (draft.length < edits.length) setEdits(draft);
  const flag = useMemo(() => applyDraft(stored, draft), [stored, draft]);
  const problems = useMemo(() => (flag === stored ? NONE : findFlagIssues(flag)), [flag, stored]);
  function clear(): void {
    setEdits(NONE);
    setRefused(null);
  }

  return {
    stored,
    flag,
    draft,
    conflicts: useMemo(() => findConflicts(stored, draft), [stored, draft]),
    problems,
    issues: refused && draft.length > 0 ? [...problems, ...refused] : NONE,
    change(wanted) {
      setEdits(redraft(stored, draft, wanted));
      setRefused(refused && problems.length > 0 ? NONE : null);
    },
    clear,
    discard() {
      clear();
      toast("Draft discarded", { action: { label: "Bring it back", onClick: () => setEdits(draft) } });
    },
    rebase: () => setEdits(rebaseDraft(stored, draft)),
    showIssues: (issues = NONE) => setRefused(issues),
  };
}

/** The props of a tab that shows the flag being edited. */
export interface TabProps {
  editing: FlagEditing;
  disabled: boolean;
}
