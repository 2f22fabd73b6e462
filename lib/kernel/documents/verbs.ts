import type { Role } from "@/lib/base/roles";
import { versionSchema } from "@/lib/base/schema/common";
import type { Documents, Kind } from "../model/configuration";
import type { Stored } from "../model/documents";
import { findDocument, latestConfiguration, targetSchema } from "../runtime/find";
import { command, query, type Command, type Query } from "../write/verb";

export const versionedTargetSchema = targetSchema.extend({ version: versionSchema });

export function getVerb<K extends Kind>(kind: K): Query<typeof targetSchema, Stored<Documents[K]>> {
  return query({ role: "viewer", input: targetSchema }, async ({ scope }, { id }) =>
    scope.config.stored(findDocument(scope, await latestConfiguration(scope), kind, id)),
  );
}

export function deleteVerb(kind: Kind, role: Role = "editor"): Command<typeof versionedTargetSchema, void> {
  return command({ role, input: versionedTargetSchema }, (change, { id, version }) =>
    change.remove(kind, change.find(kind, id, version).key),
  );
}
