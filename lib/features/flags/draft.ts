import { z } from "zod";
import { LIMITS } from "@/lib/base/limits";
import { keySchema } from "@/lib/base/schema/common";
import { refuseDroppedFields } from "@/lib/base/schema/parse";
import { targetSchema } from "@/lib/kernel/runtime/find";
import { savedMeanwhile } from "@/lib/kernel/write/conflict";
import { command } from "@/lib/kernel/write/verb";
import { applyDraft, DRAFT_FIELDS, findConflicts, partName, type PartEdit } from "./model/drafts/flag-draft";
import { flagSchema } from "./model/flag";

// The values are checked as part of the whole flag, so that an issue's path is the field's.
const partEditSchema = z.union([
  z.object({ field: z.enum(DRAFT_FIELDS), before: z.unknown(), after: z.unknown() }),
  z.object({ environment: keySchema, before: z.looseObject({}), after: z.looseObject({}) }),
]) as z.ZodType<PartEdit, PartEdit>;

const draftSchema = z
  .array(partEditSchema)
  .max(DRAFT_FIELDS.length + LIMITS.environments)
  .readonly();

/** Saves the parts of a flag that a draft edits, unless someone has changed one of them meanwhile. */
export const saveFlagDraft = command(
  { role: "editor", input: targetSchema.extend({ draft: draftSchema }) },
  (change, { id, draft }) => {
    const stored = change.find("flag", id);
    const conflicts = findConflicts(stored, draft).map(partName);
    if (conflicts.length > 0)
      throw savedMeanwhile(
        `Someone else has changed flag "${stored.key}" (${conflicts.join(", ")}) since you began to edit it.`,
      );
    const edited = applyDraft(stored, draft);
    refuseDroppedFields(flagSchema, edited);
    change.put("flag", edited);
  },
);
