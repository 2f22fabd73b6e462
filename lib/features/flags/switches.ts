import { z } from "zod";
import { versionSchema } from "@/lib/base/schema/common";
import { refusing } from "@/lib/base/schema/unknown-fields";
import { requireEnvironment, targetSchema } from "@/lib/kernel/runtime/find";
import type { Change } from "@/lib/kernel/write/change";
import { command } from "@/lib/kernel/write/verb";
import type { Flag, FlagEnvironment } from "./model/flag";
import { flagEnvironment } from "./model/flag-environment";

const environmentTargetSchema = targetSchema.extend({
  environment: z.string({ error: "Name an environment." }),
});

const versionedSchema = environmentTargetSchema.extend({ version: versionSchema });

/** Changes some fields of a flag in one environment, and leaves the rest as it is stored now. */
function patchEnvironment(
  change: Change,
  { id, environment, version }: z.input<typeof versionedSchema>,
  patch: (current: FlagEnvironment) => Partial<FlagEnvironment>,
  verb?: string,
): Flag {
  const flag = change.find("flag", id, version);
  requireEnvironment(change.configuration, environment);
  const current = flagEnvironment(flag, environment);
  const environments = { ...flag.environments, [environment]: { ...current, ...patch(current) } };
  return change.put("flag", { ...flag, environments }, verb);
}

export const toggleFlag = command(
  { role: "editor", input: versionedSchema.extend({ enabled: z.boolean().nullish() }) },
  (change, input) =>
    patchEnvironment(change, input, ({ enabled }) => ({ enabled: input.enabled ?? !enabled }), "toggled"),
);

/** A kill always succeeds, whatever else the request holds, even a stale version. */
const killSchema = refusing("none", environmentTargetSchema.extend({}));

export const killFlag = command({ role: "editor", urgent: true, input: killSchema }, (change, input) => {
  change.skipApproval();
  return patchEnvironment(change, input, () => ({ killSwitch: true }), "killed");
});

export const releaseFlag = command({ role: "editor", input: versionedSchema }, (change, input) =>
  patchEnvironment(change, input, () => ({ killSwitch: false }), "released"),
);
