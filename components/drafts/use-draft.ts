import { useEffect, useEffectEvent, useMemo } from "react";
import { toast } from "sonner";
import { useSchemaForm, type SchemaForm, type SchemaFormOptions } from "../forms/use-schema-form";
import { useUnsavedWarning } from "../ui/use-unsaved-warning";
import type { Merging } from "./merging";
import { useKeptDraft, type Keeping } from "./use-kept-draft";

const NONE: never[] = [];

/** How to clear each draft that is on the page. */
const openDrafts = new Map<string, () => void>();

/** Forgets a draft from outside its editor, as when its document is deleted or its dialog closed. */
export function clearDraftOf(subject: string): void {
  openDrafts.get(subject)?.();
}

interface DraftOptions<Document, Edit> extends Pick<SchemaFormOptions<Document>, "loadCheck" | "reveal"> {
  /** What is edited, such as `flag/new-checkout`. Mount the editor afresh when it changes. Its fields must hold no secret. */
  subject: string;
  /** It stays live. */
  stored: Document;
  merging: Merging<Document, Edit>;
  /** Parameters of the URL whose change closes the editor. */
  lostWith?: readonly string[];
}

export interface Draft<Document, Edit = object> extends Omit<SchemaForm<Document>, "reset">, Keeping {
  stored: Document;
  edits: readonly Edit[];
  dirty: boolean;
  /** The document as it was before someone else saved what is being edited, if someone has. */
  overtaken?: Document;
  /** Forgets the draft. */
  clear: () => void;
  /** Forgets a draft that was sent. The fields keep showing it until `reload` has read the stored document again. */
  clearAfter: (reload: () => unknown) => Promise<void>;
  /** Forgets the draft, and offers to bring it back. */
  discard: () => void;
  /** Keeps the draft, on top of the others' changes. */
  rebase: () => void;
}

/** A form whose value is a stored document with unsaved edits laid over it. The browser keeps the edits. */
export function useDraft<Document extends object, Edit extends object>({
  subject,
  stored,
  merging,
  loadCheck,
  reveal,
  lostWith,
}: DraftOptions<Document, Edit>): Draft<Document, Edit> {
  const form = useSchemaForm<readonly Edit[]>({
    initial: NONE,
    fields: stored,
    oftenOnlyRead: true,
    reveal,
    async loadCheck() {
      const check = await loadCheck();
      return (edits) => check(merging.apply(stored, edits));
    },
  });
  const { keep, ...keeping } = useKeptDraft(subject, (kept) => {
    const edits = kept as readonly Edit[];
    if (!edits.every((edit) => "before" in edit && "after" in edit)) throw new Error("These are not edits.");
    form.set(edits);
  });
  function setEdits(next: readonly Edit[]): void {
    if (next.length > 0) form.set(next);
    else form.reset();
    keep(next);
  }
  const clear = (): void => setEdits(NONE);

  const held = form.value;
  const edits = useMemo(() => held.filter((edit) => !merging.isDone(stored, edit)), [held, stored, merging]);
  // For good: were it only left out, it would come back when someone changed that part again.
  const dropDone = useEffectEvent(() => edits.length < held.length && setEdits(edits));
  useEffect(() => void dropDone(), [edits]);

  const value = useMemo(() => merging.apply(stored, edits), [stored, edits, merging]);
  const overtaken = useMemo(() => {
    const conflicts = merging.findConflicts(stored, edits);
    return conflicts.length > 0 ? merging.apply(stored, conflicts, "before") : undefined;
  }, [stored, edits, merging]);
  const dirty = edits.length > 0;

  useUnsavedWarning(dirty && keeping.notKept !== undefined, lostWith);
  useEffect(() => {
    openDrafts.set(subject, clear);
    return () => void openDrafts.delete(subject);
  });
  // "Bring it back" needs the editor.
  useEffect(() => () => void toast.dismiss(subject), [subject]);

  const set = (wanted: Document): void => setEdits(merging.redraft(stored, edits, wanted));
  return {
    ...form,
    ...keeping,
    stored,
    value,
    edits,
    dirty,
    overtaken,
    set,
    change: (changes) => set({ ...merging.apply(stored, form.latest()), ...changes }),
    latest: () => merging.apply(stored, form.latest()),
    submit: (send) => form.submit((latest) => send(merging.apply(stored, latest))),
    clear,
    async clearAfter(reload) {
      keep(NONE);
      await reload();
      clear();
    },
    discard() {
      clear();
      toast("Draft discarded", {
        id: subject,
        action: { label: "Bring it back", onClick: () => setEdits(edits) },
      });
    },
    rebase: () => setEdits(merging.rebase(stored, edits)),
  };
}
