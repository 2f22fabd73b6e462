// A toy feature, which new-kind.test.ts adds to the product.

import type { Feature } from "@/lib/http/feature";
import { documentResource } from "@/lib/http/jsonapi/documents";
import { defineResource } from "@/lib/http/jsonapi/resource";
import { deleteVerb, versionedTargetSchema } from "@/lib/kernel/documents/verbs";
import { command } from "@/lib/kernel/write/verb";
import { NOTE_KINDS, noteSchema, type Note } from "./model";

const notes = defineResource<Note>({
  path: "notes",
  type: "note",
  ...documentResource("note", noteSchema),
  create: command({ role: "editor", input: noteSchema }, (change, note) => change.create("note", note)),
  replace: command(
    { role: "editor", input: noteSchema.omit({ key: true }).extend(versionedTargetSchema.shape) },
    (change, { id, version, ...fields }) =>
      change.put("note", { ...fields, key: change.find("note", id, version).key }),
  ),
  remove: deleteVerb("note"),
});

export const notesFeature = { kinds: NOTE_KINDS, resources: [notes] } satisfies Feature;
