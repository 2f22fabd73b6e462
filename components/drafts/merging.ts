import { sameJson } from "@/lib/base/json";

/** How unsaved edits to a kind of document are laid over the stored one, and merged with what others save. */
export interface Merging<Document, Edit> {
  /** With "before", the document as the editor first saw the edited parts. */
  apply: (stored: Document, edits: readonly Edit[], side?: "before" | "after") => Document;
  /** The edits that turn `stored` into `wanted`. They keep the starting point of `edits`. */
  redraft: (stored: Document, edits: readonly Edit[], wanted: Document) => readonly Edit[];
  /** Whether nothing is left to save, as when someone has saved it in just the same way. */
  isDone: (stored: Document, edit: Edit) => boolean;
  findConflicts: (stored: Document, edits: readonly Edit[]) => readonly Edit[];
  /** The same edits, on top of what others have saved. */
  rebase: (stored: Document, edits: readonly Edit[]) => readonly Edit[];
}

export interface FieldEdit<Document> {
  before: Document;
  after: Partial<Document>;
}

function differing<Document extends object>(stored: Document, fields: Partial<Document>): Partial<Document> {
  const entries = Object.entries(fields).filter(([field, value]) => !sameJson(value, stored[field as never]));
  return Object.fromEntries(entries) as Partial<Document>;
}

/** For a document that is saved whole: any change by someone else is a conflict, and the two merge field by field. */
export function mergingByField<Document extends object>(): Merging<Document, FieldEdit<Document>> {
  function edit(before: Document, after: Partial<Document>): FieldEdit<Document>[] {
    return Object.keys(after).length > 0 ? [{ before, after }] : [];
  }
  return {
    apply: (stored, [one], side) =>
      !one ? stored : side === "before" ? one.before : { ...stored, ...one.after },
    redraft: (stored, [one], wanted) => edit(one?.before ?? stored, differing(stored, wanted)),
    isDone: (stored, { after }) => Object.keys(differing(stored, after)).length === 0,
    findConflicts: (stored, edits) => edits.filter(({ before }) => !sameJson(before, stored)),
    rebase: (stored, [one]) => edit(stored, differing(stored, one?.after ?? {})),
  };
}

/** For a document that does not exist yet. All of it is kept, since the first values may be others by the next visit. */
export function mergingNothing<Document extends object>(): Merging<Document, FieldEdit<Document>> {
  return {
    ...mergingByField<Document>(),
    redraft: (blank, _edits, wanted) => (sameJson(blank, wanted) ? [] : [{ before: blank, after: wanted }]),
    findConflicts: () => [],
  };
}
