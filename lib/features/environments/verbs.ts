import { z } from "zod";
import { detailVerb, overviewVerb } from "@/lib/kernel/documents/overview";
import { versionedTargetSchema } from "@/lib/kernel/documents/verbs";
import { declarationOf, kindNames, orderedEnvironments } from "@/lib/kernel/model/configuration";
import { environmentSchema } from "@/lib/kernel/model/environment";
import { targetSchema } from "@/lib/kernel/runtime/find";
import type { Change } from "@/lib/kernel/write/change";
import { command } from "@/lib/kernel/write/verb";

/** If left out, these keep their value, so that a client which does not know about protection cannot turn it off. */
const kept = { position: z.int().optional(), protected: z.boolean().optional() };

export const environmentDetail = detailVerb("environment");

export const listEnvironments = overviewVerb("environment", (environment) => environment);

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

/** Moves an environment one place in every list. */
export const moveEnvironment = command(
  { role: "admin", input: targetSchema.extend({ by: z.literal([-1, 1]) }) },
  (change, { id, by }) => {
    const moved = change.find("environment", id);
    const order = orderedEnvironments(change.configuration);
    const from = order.indexOf(moved);
    order
      .toSpliced(from, 1)
      .toSpliced(Math.max(from + by, 0), 0, moved)
      .forEach((environment, position) => change.put("environment", { ...environment, position }));
  },
);

function clearSettings(change: Change, environment: string): void {
  const { kinds } = change.base;
  for (const kind of kindNames(kinds)) {
    for (const document of change.base[kind].values()) {
      const left = declarationOf(kinds, kind).withoutEnvironment(document, environment);
      if (!left) change.remove(kind, document.key);
      else if (left !== document) change.put(kind, left);
    }
  }
}

export const deleteEnvironment = command(
  {
    role: "admin",
    input: versionedTargetSchema.extend({
      /** Also removes other documents' settings for the environment, which would otherwise block the deletion. */
      withSettings: z.boolean().nullish(),
    }),
  },
  (change, { id, version, withSettings }) => {
    const { key } = change.find("environment", id, version);
    change.remove("environment", key);
    if (withSettings) clearSettings(change, key);
  },
);
