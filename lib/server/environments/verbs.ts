import { orderedEnvironments } from "@/lib/core/config/configuration";
import { environmentSchema } from "@/lib/core/schema/environment";
import { z } from "zod";
import { deleteVerb, getVerb, versionedTargetSchema } from "../config/verbs";
import { command } from "../write/verb";

/** Left out, these keep their value: a client that knows nothing of protection must not lift it. */
const kept = { position: z.int().optional(), protected: z.boolean().optional() };

export const getEnvironment = getVerb("environment");

export const createEnvironment = command(
  { role: "admin", input: environmentSchema.extend(kept) },
  (change, environment) => {
    const last = orderedEnvironments(change.configuration).at(-1);
    return change.create("environment", {
      ...environment,
      position: environment.position ?? (last?.position ?? -1) + 1,
    });
  },
);

export const replaceEnvironment = command(
  {
    role: "admin",
    input: environmentSchema.omit({ key: true }).extend({ ...kept, ...versionedTargetSchema.shape }),
  },
  (change, { id, version, ...fields }) => {
    const stored = change.find("environment", id, version);
    const { position = stored.position, protected: isProtected = stored.protected } = fields;
    return change.put("environment", { ...fields, key: stored.key, position, protected: isProtected });
  },
);

export const deleteEnvironment = deleteVerb("environment", "admin");
