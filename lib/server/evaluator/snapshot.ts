import { z } from "zod";
import { invalid, notFound } from "@/lib/core/errors";
import { instantSchema, keySchema } from "@/lib/core/schema/common";
import { projectSnapshot } from "@/lib/core/snapshot/project";
import { latestConfiguration } from "../config/find";
import { configurationAt } from "../time-travel/configuration-at";
import { query } from "../write/verb";

/** A few bytes that say whether the snapshot, which may be megabytes, needs reading again. */
export const getSnapshotVersion = query(
  { role: "viewer", input: z.object({ environment: keySchema }) },
  async ({ runtime }, { environment }) => {
    await latestConfiguration(runtime);
    const served = runtime.snapshots.get(environment);
    if (!served) throw notFound("environment", environment);
    return served.position.version;
  },
);

/** What an environment's services get: now, or at the moment `at`. */
export const getSnapshot = query(
  { role: "viewer", input: z.object({ environment: keySchema, at: instantSchema.nullish() }) },
  async ({ runtime }, { environment, at }) => {
    const configuration = await (at ? configurationAt(runtime, new Date(at)) : latestConfiguration(runtime));
    if (configuration.environment.has(environment)) return projectSnapshot(configuration, environment);
    throw at
      ? invalid(["at"], `The environment "${environment}" did not exist yet at that time.`)
      : notFound("environment", environment);
  },
);
