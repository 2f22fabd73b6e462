import { createHash } from "node:crypto";
import { z } from "zod";
import type { Edit } from "@/lib/core/config/configuration";
import { DimmerError } from "@/lib/core/errors";
import { canonicalJson } from "@/lib/core/json";
import { exportConfiguration } from "@/lib/core/transfer/export";
import { planImport } from "@/lib/core/transfer/plan";
import { EXPORT_FORMATS, type ImportPlan } from "@/lib/core/transfer/types";
import { latestConfiguration } from "../config/find";
import { command, query } from "../write/verb";
import { stageWithKills } from "./stage";

export type ImportPreview = ImportPlan & { fingerprint: string };

const fileSchema = z.object({
  content: z.string({ error: "Give the file's content." }),
  /** Where another tool's flags go. */
  environment: z.string().nullish(),
});

export const exportFile = query(
  {
    role: "viewer",
    input: z.object({
      format: z.enum(EXPORT_FORMATS, { error: "The format is json or yaml." }).default("json"),
    }),
  },
  async ({ runtime }, { format }) => exportConfiguration(await latestConfiguration(runtime), format),
);

/** One write, so it applies whole or not at all, and is undone or approved as one. */
export const applyImport = command(
  { role: "editor", input: fileSchema.extend({ fingerprint: z.string().nullish() }) },
  (change, { content, environment, fingerprint: expected }): ImportPreview => {
    const plan = planImport(content, change.base, { environment });
    const edits = plan.edits.map((edit) => ({ ...edit, after: stageWithKills(change, edit) }) as Edit);
    // Taken before the edits were staged, which gives a rule without an id a random one.
    const fingerprint = createHash("sha256").update(canonicalJson(plan.edits)).digest("hex").slice(0, 32);
    if (expected && expected !== fingerprint)
      throw new DimmerError(
        "conflict",
        "Something that this file affects has changed since the preview. Review the difference again.",
      );
    return { ...plan, edits: edits.filter(({ before, after }) => before !== after), fingerprint };
  },
);

/** A rehearsal of the import itself, so that it is refused for whatever the import would be. */
export const previewImport = query(
  { role: "editor", input: fileSchema },
  async (caller, input): Promise<ImportPreview> => (await applyImport.rehearse(caller, input)).value,
);
