import { stageWithKills } from "@/lib/features/flags";
import { kindNames, type Configuration, type Edit } from "@/lib/kernel/model/configuration";
import { mapPaced } from "@/lib/kernel/pacer";
import { latestConfiguration } from "@/lib/kernel/runtime/find";
import type { Caller } from "@/lib/kernel/write/caller";
import type { Change, StagedEdit } from "@/lib/kernel/write/change";
import { rehearse } from "@/lib/kernel/write/write";
import type { ImportFile } from "./jobs/jobs";
import { jobRunner } from "./jobs/runner";
import type { ImportPlan } from "./model/types";

export type ImportPreview = ImportPlan & { fingerprint: string };

export interface PreparedImport {
  preview: ImportPreview;
  staged: StagedEdit[];
  /** Whether planning against this later configuration would give the same edits. */
  holdsFor(configuration: Configuration): boolean;
}

/** Parses and plans on the job thread, and rehearses the result, so that it is refused for whatever the import would be. */
export async function prepareImport(caller: Caller, file: ImportFile): Promise<PreparedImport> {
  const base = await latestConfiguration(caller.scope);
  const { consulted, ...plan } = await jobRunner(caller.runtime).run("planImport", base, file);
  const stageAll = (change: Change): Promise<unknown> =>
    mapPaced(plan.edits, (json) => stageWithKills(change, JSON.parse(json) as Edit));
  const { edits: staged } = await rehearse(caller, stageAll, base);
  return {
    preview: { ...plan, edits: staged.map(({ verb, ...edit }) => edit) },
    staged,
    holdsFor: (later) =>
      later.environment === base.environment &&
      kindNames(base.kinds).every((kind) =>
        consulted[kind].every((key) => later[kind].get(key) === base[kind].get(key)),
      ),
  };
}
