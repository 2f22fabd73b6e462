import { z } from "zod";
import { targetSchema } from "@/lib/kernel/runtime/find";
import { command } from "@/lib/kernel/write/verb";
import { flagFields } from "./model/flag";
import { mapSettings } from "./model/flag-environment";

export const archiveFlag = command({ role: "editor", input: targetSchema }, (change, { id }) => {
  change.put("flag", { ...change.find("flag", id), archived: true }, "archived");
});

export const restoreFlag = command({ role: "editor", input: targetSchema }, (change, { id }) => {
  change.put("flag", { ...change.find("flag", id), archived: false }, "restored");
});

/** The copy has the same variants and rules, and is off everywhere. */
export const duplicateFlag = command(
  {
    role: "editor",
    input: z.object({ ...targetSchema.shape, ...flagFields.pick({ key: true, name: true }).shape }),
  },
  (change, { id, key, name }) => {
    const source = change.find("flag", id);
    const environments = mapSettings(source, (setting) => ({ ...setting, enabled: false }));
    return { key: change.create("flag", { ...source, key, name, environments, archived: false }).key };
  },
);
