"use client";

import { useCallback, useMemo, type ReactNode } from "react";
import type { Issue } from "@/lib/base/errors";
import type { PlannedWrite } from "@/lib/features/dashboard";
import { KINDS } from "@/lib/features/kinds";
import type { Documents, Edit, NamedKind } from "@/lib/kernel/model/configuration";
import { normaliseDocument, parseDocument, type Stored } from "@/lib/kernel/model/documents";
import { mergingByField } from "../drafts/merging";
import { SaveBar } from "../drafts/save-bar";
import { useDraft } from "../drafts/use-draft";
import { findSchemaIssues } from "../forms/check";

export interface FieldsProps<D> {
  value: D;
  set<F extends keyof D>(field: F, value: D[F]): void;
  issues: readonly Issue[];
  disabled: boolean;
}

export interface DocumentFormProps<K extends NamedKind> {
  kind: K;
  stored: Stored<Documents[K]>;
  disabled: boolean;
  fields: (props: FieldsProps<Documents[K]>) => ReactNode;
  save(input: Documents[K] & { id: string; version: number }, comment: string): Promise<unknown>;
  reload: () => unknown;
}

function contentOf<D>({ id, version, createdAt, updatedAt, ...content }: Stored<D>): D {
  return content as D;
}

/** An environment's own settings never wait for approval. */
function replacementOf<K extends NamedKind>(kind: K, document: Documents[K]): PlannedWrite | null {
  if (kind === "environment") return null;
  const verb = kind === "segment" ? "replaceSegment" : "replaceHoldout";
  return { verb, input: { ...document, id: document.key } } as PlannedWrite;
}

/** Edits a segment, a holdout or an environment as a draft. */
export function DocumentForm<K extends NamedKind>(props: DocumentFormProps<K>): ReactNode {
  const { kind, stored, disabled, fields: Fields, save, reload } = props;
  const { key, version } = stored;
  const draft = useDraft({
    subject: `${kind}/${key}`,
    stored: useMemo(() => contentOf<Documents[K]>(stored), [stored]),
    merging: useMemo(() => mergingByField<Documents[K]>(), []),
    loadCheck: () => (value) => findSchemaIssues(KINDS[kind].schema, value),
  });
  const editOf = useCallback(
    (before: Documents[K], after: Documents[K]) => ({ kind, key, before, after }) as Edit,
    [kind, key],
  );
  return (
    <form noValidate onSubmit={(event) => event.preventDefault()} className="flex flex-col gap-6">
      <Fields
        value={draft.value}
        set={(field, value) => draft.change({ [field]: value } as never)}
        issues={draft.issues}
        disabled={disabled}
      />
      <SaveBar
        draft={draft}
        what={`this ${kind}`}
        editOf={editOf}
        normalise={(typed) => normaliseDocument(KINDS, kind, parseDocument(KINDS, kind, typed))}
        save={(document, comment) => save({ ...document, id: key, version }, comment)}
        writeOf={(document) => replacementOf(kind, document)}
        reload={reload}
      />
    </form>
  );
}
