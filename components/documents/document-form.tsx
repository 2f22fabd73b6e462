"use client";

import { useRef, useState, type FormEvent, type ReactNode } from "react";
import { flushSync } from "react-dom";
import { isDimmerError, type Issue } from "@/lib/base/errors";
import { KINDS } from "@/lib/features/kinds";
import type { Documents, Edit, NamedKind } from "@/lib/kernel/model/configuration";
import { normaliseDocument, parseDocument, type Stored } from "@/lib/kernel/model/documents";
import { ChangeList } from "../changes/change-list";
import { SaveDialog } from "../changes/save-dialog";
import { Banner } from "../ui/banner";
import { Button } from "../ui/button";
import { useUnsavedWarning } from "../ui/use-unsaved-warning";
import { useDraft, type Draft } from "./use-draft";

export interface FieldsProps<D> extends Pick<Draft<D>, "value" | "set"> {
  issues: readonly Issue[];
  disabled: boolean;
}

export interface DocumentFormProps<K extends NamedKind> {
  kind: K;
  stored: Stored<Documents[K]>;
  disabled: boolean;
  fields: (props: FieldsProps<Documents[K]>) => ReactNode;
  /** Settles once `stored` is fresh, whether it succeeded or not. */
  save(input: Documents[K] & { id: string; version: number }, comment: string): Promise<unknown>;
}

/** Edits a document as a draft, which is saved after a look at the difference and outlives a conflict. */
export function DocumentForm<K extends NamedKind>({
  kind,
  stored,
  disabled,
  fields: Fields,
  save,
}: DocumentFormProps<K>): ReactNode {
  const form = useRef<HTMLFormElement>(null);
  const draft = useDraft(stored);
  const [issues, setIssues] = useState<readonly Issue[]>([]);
  const [review, setReview] = useState<{ edits: Edit[]; after: Documents[K]; version: number }>();
  useUnsavedWarning(draft.dirty);

  function editOf(before: Documents[K], after: Documents[K]): Edit {
    return {
      kind,
      key: stored.key,
      before: parseDocument(KINDS, kind, before),
      after: parseDocument(KINDS, kind, after),
    } as Edit;
  }
  function openReview(event: FormEvent): void {
    event.preventDefault();
    if (!draft.dirty) return;
    try {
      const after = normaliseDocument(KINDS, kind, parseDocument(KINDS, kind, draft.value));
      setReview({ edits: [editOf(stored, after)], after, version: stored.version });
    } catch (error) {
      if (!isDimmerError(error)) throw error;
      flushSync(() => setIssues(error.issues));
      form.current?.querySelector<HTMLElement>("[aria-invalid=true]")?.focus();
    }
  }
  async function confirm(comment: string): Promise<boolean> {
    if (!review) return false;
    try {
      await save({ ...review.after, id: stored.key, version: review.version }, comment);
      draft.discard();
      return true;
    } catch (error) {
      if (!isDimmerError(error)) throw error;
      const stale = error.issues[0]?.path[0] === "version";
      if (!stale) throw error;
      setReview(undefined);
      return false;
    }
  }

  const overtaken = draft.base.version !== stored.version && !review;
  return (
    <form ref={form} onSubmit={openReview} noValidate className="flex flex-col gap-6">
      {overtaken && (
        <Banner
          tone="warning"
          role="alert"
          title={`Someone else changed this ${kind} while you were editing`}
        >
          Your draft is kept. Where you both changed the same field, saving replaces theirs.
          <ChangeList edits={[editOf(draft.base, stored)]} className="mt-2" />
        </Banner>
      )}
      <Fields
        value={draft.value}
        set={(field, value) => {
          draft.set(field, value as never);
          setIssues(issues.filter(({ path }) => path[0] !== field));
        }}
        issues={issues}
        disabled={disabled}
      />
      {draft.dirty && (
        <div className="sticky bottom-4 z-20 flex w-fit max-w-full flex-wrap items-center gap-2 rounded-xl border bg-raised py-2 pr-2 pl-4 shadow-overlay">
          <p role="status" className={issues.length > 0 ? "mr-3 text-danger" : "mr-3 text-muted"}>
            {issues.length > 0 ? "Fix the marked fields" : "Unsaved changes"}
          </p>
          <Button
            variant="ghost"
            onClick={() => {
              draft.discard();
              setIssues([]);
            }}
          >
            Discard
          </Button>
          <Button type="submit" variant="primary">
            Review and save
          </Button>
        </div>
      )}
      <SaveDialog
        open={review !== undefined}
        onOpenChange={() => setReview(undefined)}
        edits={review?.edits ?? []}
        onConfirm={confirm}
      />
    </form>
  );
}
