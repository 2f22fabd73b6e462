import { createHash } from "node:crypto";
import { z } from "zod";
import { invalid, notFound } from "@/lib/base/errors";
import { compareText } from "@/lib/base/json";
import { instantSchema, keySchema } from "@/lib/base/schema/common";
import { servedContent } from "@/lib/kernel/model/in-use";
import { projectSnapshot } from "@/lib/kernel/model/project";
import { latestConfiguration } from "@/lib/kernel/runtime/find";
import { query } from "@/lib/kernel/write/verb";
import { configurationAt } from "./documents-at";

/** A few bytes that say whether the snapshot, which may be megabytes, needs reading again. */
export const getSnapshotVersion = query(
  { role: "viewer", input: z.object({ environment: keySchema }) },
  async ({ scope }, { environment }) => {
    const { segment, holdout } = await latestConfiguration(scope);
    const served = scope.snapshots.get(environment);
    if (!served) throw notFound("environment", environment);
    // The served version leaves out the segments and holdouts that are not in use yet.
    const hash = createHash("sha256").update(served.position.version);
    for (const document of [...segment.values(), ...holdout.values()].sort((a, b) =>
      compareText(a.key, b.key),
    ))
      hash.update(JSON.stringify(scope.config.meta(document) ?? null));
    return hash.digest("base64url");
  },
);

/**
 * The snapshot that an environment's services had at the moment `at`. Without `at`, the present one, plus everything
 * else that a draft may refer to.
 */
export const getSnapshot = query(
  { role: "viewer", input: z.object({ environment: keySchema, at: instantSchema.nullish() }) },
  async ({ scope }, { environment, at }) => {
    const configuration = await (at ? configurationAt(scope, new Date(at)) : latestConfiguration(scope));
    if (configuration.environment.has(environment))
      return (at ? servedContent : projectSnapshot)(configuration, environment);
    throw at
      ? invalid(["at"], `The environment "${environment}" did not exist yet at that time.`)
      : notFound("environment", environment);
  },
);
