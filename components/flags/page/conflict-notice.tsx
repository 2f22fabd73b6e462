"use client";

import type { ReactNode } from "react";
import { applyDraft } from "@/lib/features/flags/model";
import { KINDS } from "@/lib/features/kinds";
import { describeEdit } from "@/lib/kernel/model/describe";
import { ChangeLines } from "../../changes/change-lines";
import { Banner } from "../../ui/banner";
import { Button } from "../../ui/button";
import type { FlagEditing } from "./use-flag-draft";

export function ConflictNotice({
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
