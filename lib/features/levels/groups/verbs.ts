import { z } from "zod";
import { invalid } from "@/lib/base/errors";
import { keySchema } from "@/lib/base/schema/common";
import { suggestKey } from "@/lib/base/text/suggest-key";
import { getVerb, versionedTargetSchema } from "@/lib/kernel/documents/verbs";
import { targetSchema } from "@/lib/kernel/runtime/find";
import { checkSeen } from "@/lib/kernel/write/conflict";
import { command } from "@/lib/kernel/write/verb";
import { logGroupSchema } from "../model/schema";
import { groupRemoval } from "../model/settings";

export const getGroup = getVerb("group");

export const createGroup = command(
  { role: "editor", input: logGroupSchema.extend({ key: keySchema.optional() }) },
  (change, { key, ...fields }) => {
    const chosen = key ?? suggestKey(fields.name);
    if (!chosen) throw invalid(["name"], "Give the group an id, or a name to make one from.");
    return change.create("group", { ...fields, key: chosen });
  },
);

export const replaceGroup = command(
  { role: "editor", input: logGroupSchema.omit({ key: true }).extend(versionedTargetSchema.shape) },
  (change, { id, version, ...fields }) =>
    change.put("group", { ...fields, key: change.find("group", id, version).key }),
);

const placeSchema = logGroupSchema.pick({ name: true, parent: true });

/** Renames a group or moves it under another, and leaves its levels as they are. */
export const updateGroup = command(
  {
    role: "editor",
    input: z.object({ ...targetSchema.shape, ...placeSchema.shape, seen: placeSchema.optional() }),
  },
  (change, { id, seen, ...place }) => {
    const group = change.find("group", id);
    const current = { name: group.name, parent: group.parent };
    checkSeen(current, seen, "Someone else has renamed or moved this group since you opened it.");
    return change.put("group", { ...group, ...place });
  },
);

export const deleteGroup = command(
  { role: "editor", input: versionedTargetSchema },
  (change, { id, version }) => {
    for (const { kind, key, after } of groupRemoval(
      change.configuration,
      change.find("group", id, version),
    )) {
      if (after) change.put(kind, after);
      else change.remove(kind, key, kind === "boost" ? "ended" : undefined);
    }
  },
);
