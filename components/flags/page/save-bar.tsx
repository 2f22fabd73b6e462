"use client";

import { useMemo, useState, type ReactNode } from "react";
import { useWrite } from "@/components/changes/use-write";
import { focusFirstInvalid } from "@/components/forms/focus-invalid";
import { EnvironmentBadge } from "@/components/ui/environment-badge";
import { useEnvironment } from "@/components/ui/use-environment";
import { useKeyDown } from "@/components/ui/use-key-down";
import { isDimmerError, type Issue } from "@/lib/base/errors";
import { countOf } from "@/lib/base/text/format";
import { applyDraft } from "@/lib/features/flags/model";
import { KINDS } from "@/lib/features/kinds";
import type { Edit } from "@/lib/kernel/model/configuration";
import { describeEdit } from "@/lib/kernel/model/describe";
import { ChangeLines } from "../../changes/change-lines";
import { SaveDialog } from "../../changes/save-dialog";
import { useActions } from "../../data/data-provider";
import { Banner } from "../../ui/banner";
import { Button } from "../../ui/button";
import { useUnsavedWarning } from "../../ui/use-unsaved-warning";
import { setUrlParams } from "../../ui/use-url-state";
import { tabOf } from "./tabs";
import type { FlagEditing } from "./use-flag-draft";

function ConflictNotice({
  editing: { stored, conflicts, rebase, discard },
}: {
  editing: FlagEditing;
}): ReactNode {
  const before = applyDraft(stored, conflicts, "before");
  return (
    <Banner
      tone="warning"
      role="alert"
      title="Someone else saved this flag while you were editing"
      action={
        <>
          <Button onClick={discard}>Discard my draft</Button>
          <Button variant="primary" onClick={rebase}>
            Keep my draft
          </Button>
        </>
      }
    >
      <div tabIndex={0} className="my-1 max-h-40 overflow-y-auto">
        <ChangeLines lines={describeEdit(KINDS, { kind: "flag", key: stored.key, before, after: stored })} />
      </div>
      <p className="text-xs text-muted">
        Keeping your draft adds their change to it. Where you both changed the same thing, yours stays. You
        review the result before it is saved.
      </p>
    </Banner>
  );
}

function goTo({ path }: Issue): void {
  setUrlParams({ tab: tabOf(path), ...(path[0] === "environments" && { env: String(path[1]) }) });
  focusFirstInvalid();
}

function useSaveShortcut(onSave: () => void): void {
  useKeyDown((event) => {
    if (event.key !== "s" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    // Leaving a field adds the text that is still being typed in it.
    (document.activeElement as HTMLElement | null)?.blur();
    onSave();
  });
}

interface SaveBarProps {
  editing: FlagEditing;
  /** Reads the stored flag again. */
  reload: () => Promise<unknown>;
}

/** Stays in view while there is a draft, and leads through its review to the save. */
export function SaveBar({ editing, reload }: SaveBarProps): ReactNode {
  const { stored, flag, draft, conflicts, problems, issues } = editing;
  const current = useEnvironment().key;
  const [reviewing, setReviewing] = useState(false);
  /** What is being saved. The stored flag catches up with it meanwhile, which is no conflict. */
  const [saving, setSaving] = useState<Edit[] | null>(null);
  const save = useWrite(useActions().saveFlagDraftAction, { success: `Saved ${stored.key}` });
  const edit = useMemo(
    (): Edit => ({ kind: "flag", key: stored.key, before: stored, after: flag }),
    [stored, flag],
  );
  const edits = useMemo(() => [edit], [edit]);
  const count = useMemo(() => describeEdit(KINDS, edit).length, [edit]);
  const environments = draft.flatMap((part) => ("environment" in part ? [part.environment] : []));
  const dirty = draft.length > 0;
  const conflicted = conflicts.length > 0 && !saving;
  if (reviewing && !saving && (conflicted || !dirty || problems.length > 0)) setReviewing(false);

  function review(): void {
    editing.showIssues();
    if (problems[0]) goTo(problems[0]);
    else setReviewing(true);
  }
  async function confirm(comment: string): Promise<boolean> {
    setSaving(edits);
    try {
      await save.run({ id: stored.key, draft }, { comment });
      await reload();
      editing.clear();
      return true;
    } catch (error) {
      if (!isDimmerError(error)) throw error;
      const [issue] = error.issues;
      if (error.code === "conflict") await reload();
      if (!issue || !Object.hasOwn(flag, issue.path[0] ?? "")) throw error;
      editing.showIssues(error.issues);
      setReviewing(false);
      goTo(issue);
      return false;
    } finally {
      setSaving(null);
    }
  }
  useUnsavedWarning(dirty);
  useSaveShortcut(review);

  return (
    <>
      {dirty && (
        <section
          aria-label="Unsaved changes"
          className="sticky bottom-4 z-20 animate-enter rounded-lg bg-raised shadow-overlay"
        >
          {conflicted ? (
            <ConflictNotice editing={editing} />
          ) : (
            <div className="flex flex-wrap items-center justify-end gap-2 rounded-lg border border-line-strong py-2 pr-2 pl-4">
              <div className="flex min-w-0 grow basis-56 flex-wrap items-center gap-x-2 gap-y-1">
                <span className="font-medium">{countOf(count, "unsaved change")}</span>
                {environments.map((key) => (
                  <EnvironmentBadge key={key} environment={key} />
                ))}
                {issues[0] && (
                  <span className="line-clamp-2 wrap-anywhere text-danger">
                    To fix first: {issues[0].message}
                  </span>
                )}
              </div>
              <Button variant="ghost" onClick={editing.discard}>
                Discard
              </Button>
              <Button variant="primary" onClick={review}>
                Review and save
              </Button>
            </div>
          )}
        </section>
      )}
      <SaveDialog
        open={reviewing}
        onOpenChange={setReviewing}
        edits={saving ?? edits}
        environment={environments.includes(current) ? current : (environments[0] ?? current)}
        onConfirm={confirm}
      />
    </>
  );
}
