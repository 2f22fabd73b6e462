import { z } from "zod";
import { DimmerError, invalid } from "@/lib/core/errors";
import { sameJson } from "@/lib/core/json";
import { groupRemoval } from "@/lib/core/loggers/settings";
import { keySchema } from "@/lib/core/schema/common";
import { logGroupSchema } from "@/lib/core/schema/logging";
import { suggestKey } from "@/lib/core/text/suggest-key";
import { targetSchema } from "../config/find";
import { getVerb, versionedTargetSchema } from "../config/verbs";
import { command } from "../write/verb";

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
    if (seen && !sameJson(seen, { name: group.name, parent: group.parent })) {
      throw new DimmerError("conflict", "Someone else has renamed or moved this group since you opened it.");
    }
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
