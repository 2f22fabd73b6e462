import { KINDS, type Configuration, type Edit } from "@/lib/core/config/configuration";
import type { ImportPlan } from "@/lib/core/transfer/types";
import { latestConfiguration } from "../config/find";
import type { ImportFile } from "../jobs/jobs";
import { mapPaced } from "../runtime/pacer";
import type { Caller } from "../write/caller";
import type { Change, StagedEdit } from "../write/change";
import { rehearse } from "../write/write";
import { stageWithKills } from "../write/kill-switches";

export type ImportPreview = ImportPlan & { fingerprint: string };

export interface PreparedImport {
  preview: ImportPreview;
  staged: StagedEdit[];
  /** Whether planning against this later configuration would give the same edits. */
  holdsFor(configuration: Configuration): boolean;
}

/** Parses and plans on the job thread, and rehearses the result, so that it is refused for whatever the import would be. */
export async function prepareImport(caller: Caller, file: ImportFile): Promise<PreparedImport> {
  const base = await latestConfiguration(caller.runtime);
  const { consulted, ...plan } = await caller.runtime.jobs.run("planImport", base, file);
  const stageAll = (change: Change): Promise<unknown> =>
    mapPaced(plan.edits, (json) => stageWithKills(change, JSON.parse(json) as Edit));
  const { edits: staged } = await rehearse(caller, stageAll, base);
  return {
    preview: { ...plan, edits: staged.map(({ verb, ...edit }) => edit) },
    staged,
    holdsFor: (later) =>
      later.environment === base.environment &&
      KINDS.every((kind) => consulted[kind].every((key) => later[kind].get(key) === base[kind].get(key))),
  };
}
