import { detailVerb, overviewVerb } from "@/lib/kernel/documents/overview";
import { deleteVerb, versionedTargetSchema } from "@/lib/kernel/documents/verbs";
import { command } from "@/lib/kernel/write/verb";
import { holdoutSchema } from "./model/holdout";

export const holdoutDetail = detailVerb("holdout");

export const listHoldouts = overviewVerb("holdout", ({ percentage, stickyBy }) => ({ percentage, stickyBy }));

export const createHoldout = command({ role: "editor", input: holdoutSchema }, (change, holdout) =>
  change.create("holdout", holdout),
);

export const replaceHoldout = command(
  { role: "editor", input: holdoutSchema.omit({ key: true }).extend(versionedTargetSchema.shape) },
  (change, { id, version, ...fields }) =>
    change.put("holdout", { ...fields, key: change.find("holdout", id, version).key }),
);

export const deleteHoldout = deleteVerb("holdout");
