import { z } from "zod";
import { keySchema, nameSchema, orDefault } from "@/lib/base/schema/common";
import { textChange } from "@/lib/engine/describe/differences";
import { unchanged, withName, type KindDeclaration } from "@/lib/kernel/model/kind";

export const noteSchema = z.object({
  key: keySchema,
  name: orDefault(nameSchema, () => ""),
  text: z.string(),
  environment: keySchema,
  /** The key of the note that this one answers. */
  answers: keySchema.nullable().default(null),
});

export type Note = z.output<typeof noteSchema>;

declare module "@/lib/kernel/model/kind" {
  interface Schemas {
    note: typeof noteSchema;
  }
}

const note: KindDeclaration<Note> = {
  schema: noteSchema,
  normalise: withName,
  unsetEnvironment: null,
  blank: null,
  firstVersion: null,
  guard: null,
  withoutEnvironment: (note, environment) => (note.environment === environment ? null : note),
  *references({ environment, answers }) {
    yield { kind: "environment", key: environment, path: ["environment"], environment };
    if (answers) yield { kind: "note", key: answers, path: ["answers"] };
  },
  parts: null,
  archive: null,
  shared: false,
  describeChanges: (before, after) => textChange("the text", before.text, after.text),
  describeContents: ({ text }) => [`says ${text}`],
  unnamed: null,
  snapshot: null,
  approval: null,
  file: { section: "notes", reconcile: unchanged },
};

export const NOTE_KINDS = { note };
