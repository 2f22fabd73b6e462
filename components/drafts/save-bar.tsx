"use client";

import { useMemo, useState, type ReactNode } from "react";
import { flushSync } from "react-dom";
import { isDimmerError } from "@/lib/base/errors";
import { countOf } from "@/lib/base/text/format";
import type { PlannedWrite } from "@/lib/features/dashboard";
import type { Edit } from "@/lib/kernel/model/configuration";
import { ChangeLines } from "../changes/change-lines";
import { EditsReview, SaveDialog } from "../changes/save-dialog";
import { usePreload } from "../forms/use-preload";
import { issuesAtFields, NOT_LOADED } from "../forms/use-schema-form";
import { Banner } from "../ui/banner";
import { Button } from "../ui/button";
import { Spinner } from "../ui/spinner";
import { useKeyDown } from "../ui/use-key-down";
import { useSettled } from "../ui/use-settled";
import { KeepingNote } from "./keeping-note";
import { keepFocusClearOf } from "./stay-clear";
import type { Draft } from "./use-draft";

const MERGES =
  "Keeping your draft adds their change to it. Where you both changed the same thing, yours stays.";

interface SavedMeanwhileProps {
  what: string;
  lines: string[];
  keeping?: string;
  draft: Pick<Draft<object>, "discard" | "rebase" | "restoredFrom" | "notKept">;
}

function SavedMeanwhile({ what, lines, keeping = MERGES, draft }: SavedMeanwhileProps): ReactNode {
  return (
    <Banner
      tone="warning"
      role="alert"
      title={`Someone else saved ${what} while you were editing`}
      action={
        <>
          <Button onClick={draft.discard}>Discard my draft</Button>
          <Button variant="primary" onClick={draft.rebase}>
            Keep my draft
          </Button>
        </>
      }
    >
      <div tabIndex={0} className="my-1 max-h-[min(10rem,15dvh)] overflow-y-auto">
        <ChangeLines lines={lines} />
      </div>
      <p className="mb-1 text-xs text-muted">{keeping} You review the result before it is saved.</p>
      <KeepingNote {...draft} />
    </Banner>
  );
}

export interface SaveBarProps<Document> {
  draft: Draft<Document>;
  /** As in "Someone else saved this flag". */
  what: string;
  /** What "Keep my draft" does to the others' change, unless it merges the two. */
  keeping?: string;
  editOf: (before: Document, after: Document) => Edit;
  /** A valid document as the server will store it, where that differs from what was typed. */
  normalise?: (document: Document) => Document;
  save: (document: Document, comment: string) => Promise<unknown>;
  /** What `save` would write, to ask whether it waits for approval. */
  writeOf: (document: Document) => PlannedWrite | null;
  /** Reads the stored document again. */
  reload: () => unknown;
  /** The environment whose contexts the impact is measured on; by default the chosen one. */
  environment?: string;
  /** Shown at the top of the review. */
  preview?: (document: Document) => ReactNode;
  /** Shown beside the count of changes. */
  children?: ReactNode;
}

/** Stays in view while there is a draft, and leads through a conflict and the review to the save. */
export function SaveBar<Document extends object>(props: SaveBarProps<Document>): ReactNode {
  const { draft, what, keeping, editOf, normalise, save, reload, environment, preview, children } = props;
  const { stored, value, dirty, issues } = draft;
  const [loaded, setLoaded] = useState<{ describe: (edit: Edit) => string[] }>();
  const [review, setReview] = useState<{ after: Document; edits: Edit[] }>();
  const [saving, setSaving] = useState(false);
  async function load(): Promise<void> {
    EditsReview.preload();
    setLoaded(await import("./describe"));
  }
  usePreload(load, dirty);

  // While it is saved, the stored document catches up with the draft, which is no conflict.
  const overtaken = saving ? undefined : draft.overtaken;
  if (review && !saving && (overtaken || !dirty)) setReview(undefined);
  // Comparing two long lists takes too long to follow each key.
  const settled = useSettled(value);
  const lines = useMemo(
    () => (dirty && loaded?.describe(overtaken ? editOf(overtaken, stored) : editOf(stored, settled))) || [],
    [dirty, loaded, editOf, overtaken, stored, settled],
  );

  const openReview = draft.submit(async (typed) => {
    await load().catch(() => Promise.reject(new Error(NOT_LOADED)));
    const after = normalise?.(typed) ?? typed;
    setReview({ after, edits: [editOf(stored, after)] });
  });
  async function confirm(comment: string): Promise<boolean> {
    if (!review) return false;
    setSaving(true);
    try {
      await save(review.after, comment);
      await draft.clearAfter(reload);
      return true;
    } catch (error) {
      if (isDimmerError(error) && error.code === "conflict") await reload();
      const refused = issuesAtFields(error, stored);
      if (refused.length === 0) throw error;
      setReview(undefined);
      draft.refuse(refused);
      return false;
    } finally {
      setSaving(false);
    }
  }
  useKeyDown((event) => {
    if (event.key !== "s" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    if (review) return;
    // Leaving a field adds the text that is still being typed in it.
    flushSync(() => (document.activeElement as HTMLElement | null)?.blur());
    if (draft.latest() !== stored) void openReview();
  });

  const problem = issues[0] ? `To fix first: ${issues[0].message}` : draft.error;
  return (
    <>
      {dirty && (
        <section
          ref={keepFocusClearOf}
          aria-label="Unsaved changes"
          className="sticky bottom-4 z-20 animate-enter rounded-lg bg-raised shadow-overlay"
        >
          {overtaken ? (
            <SavedMeanwhile what={what} keeping={keeping} lines={lines} draft={draft} />
          ) : (
            <div className="flex flex-wrap items-center justify-end gap-2 rounded-lg border border-line-strong py-2 pr-2 pl-4">
              <div className="flex min-w-0 grow basis-56 flex-wrap items-center gap-x-2 gap-y-1">
                <span className="font-medium">
                  {loaded ? countOf(lines.length || 1, "unsaved change") : "Unsaved changes"}
                </span>
                {children}
                {problem && <span className="line-clamp-2 wrap-anywhere text-danger">{problem}</span>}
                <KeepingNote {...draft} />
              </div>
              <div className="flex gap-2">
                <Button variant="ghost" onClick={draft.discard}>
                  Discard
                </Button>
                <Button type="submit" variant="primary" aria-busy={draft.pending} onClick={openReview}>
                  {/* Not `loading`, which would disable it and so drop the focus. */}
                  {draft.pending && <Spinner />}
                  Review and save
                </Button>
              </div>
            </div>
          )}
        </section>
      )}
      <SaveDialog
        open={review !== undefined}
        onOpenChange={() => setReview(undefined)}
        edits={review?.edits ?? []}
        environment={environment}
        write={review ? props.writeOf(review.after) : null}
        onConfirm={confirm}
      >
        {review && preview?.(review.after)}
      </SaveDialog>
    </>
  );
}
