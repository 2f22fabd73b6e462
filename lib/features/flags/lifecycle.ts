import { z } from "zod";
import { targetSchema } from "@/lib/kernel/runtime/find";
import { command } from "@/lib/kernel/write/verb";
import { flagFields } from "./model/flag";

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
    const environments = Object.fromEntries(
      Object.entries(source.environments).map(([environment, setting]) => [
        environment,
        { ...setting, enabled: false },
      ]),
    );
    return { key: change.create("flag", { ...source, key, name, environments, archived: false }).key };
  },
);
